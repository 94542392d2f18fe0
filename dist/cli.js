#!/usr/bin/env node

// src/launcher.ts
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
function cacheFile() {
  const { NODE_DISABLE_COMPILE_CACHE, XDG_CACHE_HOME } = process.env;
  const command = process.argv[2] ?? "";
  if (NODE_DISABLE_COMPILE_CACHE || !/^(?:check|audit|resolve|validate)$/.test(command)) return void 0;
  return join(
    XDG_CACHE_HOME || join(homedir(), ".cache"),
    "schema-warden",
    `${command}-${process.version}-${process.arch}`
  );
}
function ifPossible(work) {
  try {
    return work();
  } catch {
    return void 0;
  }
}
function save(file2, script2) {
  const draft = `${file2}.${process.pid}`;
  mkdirSync(dirname(file2), { recursive: true, mode: 448 });
  writeFileSync(draft, Buffer.concat([Buffer.from("0430e8568fd3f20cabcf8aa0a62b38aa2151e0c386e986c9df664d761ac635a5"), script2.createCachedData()]));
  renameSync(draft, file2);
}
var require2 = createRequire(import.meta.url);
function setFlags(flags) {
  for (const name of ["node:child_process", "node:crypto"]) require2(name);
  require2("node:v8").setFlagsFromString(flags);
}
if (parseInt(process.versions.v8) <= 13)
  setFlags("--no-turbo-inlining --semi-space-growth-factor=32 --heap-growing-percent=50");
var url = new URL("./command.cjs", import.meta.url);
var file = ifPossible(cacheFile);
var stored = file === void 0 ? void 0 : ifPossible(() => readFileSync(file));
var cachedData = stored?.toString("latin1", 0, "0430e8568fd3f20cabcf8aa0a62b38aa2151e0c386e986c9df664d761ac635a5".length) === "0430e8568fd3f20cabcf8aa0a62b38aa2151e0c386e986c9df664d761ac635a5" ? stored.
subarray("0430e8568fd3f20cabcf8aa0a62b38aa2151e0c386e986c9df664d761ac635a5".length) : void 0;
var script = new Script(readFileSync(url, "latin1"), {
  filename: fileURLToPath(url),
  cachedData
});
if (file !== void 0 && script.cachedDataRejected !== false)
  process.on("exit", () => ifPossible(() => save(file, script)));
script.runInThisContext()(require2, url.href);
