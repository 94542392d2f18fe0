import { lines } from '../../support/repository.js';

export const POLICY = '.github/schema-warden.yml';

export const LABEL = 'breaking-change-approved';

export const manifest = (version: string) => lines('[package]', 'name = "people"', `version = "${version}"`);

export const schema = (name: string, ...attributes: string[]) =>
  lines(`schema ${name}:`, ...attributes.map((line) => `    ${line}`));

/** A versioned package in which `Employee` inherits from `Person`. */
export const PEOPLE = {
  'people/kcl.mod': manifest('1.2.0'),
  'people/person.k': schema('Person', 'name: str', 'age: int'),
  'people/employee.k': schema('Employee(Person)', 'team: str'),
};

export const OPTIONAL_NAME = { 'people/person.k': schema('Person', 'name?: str', 'age: int') };
export const REQUIRED_NAME = { 'people/person.k': PEOPLE['people/person.k'] };
export const NUMBERED_TEAM = { 'people/employee.k': schema('Employee(Person)', 'team: int') };
export const DOCS = { 'README.md': 'Hello\n' };
