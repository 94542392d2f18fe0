import { stringifyJson } from '../model/json.js';
import type { Report } from '../model/report.js';
import { printableJson } from './printable.js';

export function renderJson(report: Report): string {
  return jsonDocument(report);
}

export function jsonDocument(value: unknown): string {
  return `${printableJson(stringifyJson(value, 2))}\n`;
}
