#!/usr/bin/env node

// src/launcher.ts
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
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
  writeFileSync(draft, Buffer.concat([Buffer.from("66fc46d5249293aea6f799b82f9481740ddf0a912fdb2ccd7790deac19858773"), script2.createCachedData()]));
  renameSync(draft, file2);
}
if (parseInt(process.versions.v8) <= 13)
  setFlagsFromString("--no-turbo-inlining --semi-space-growth-factor=32 --heap-growing-percent=50");
var url = new URL("./command.cjs", import.meta.url);
var file = ifPossible(cacheFile);
var stored = file === void 0 ? void 0 : ifPossible(() => readFileSync(file));
var cachedData = stored?.toString("latin1", 0, "66fc46d5249293aea6f799b82f9481740ddf0a912fdb2ccd7790deac19858773".length) === "66fc46d5249293aea6f799b82f9481740ddf0a912fdb2ccd7790deac19858773" ? stored.
subarray("66fc46d5249293aea6f799b82f9481740ddf0a912fdb2ccd7790deac19858773".length) : void 0;
var script = new Script(`(function (require, __moduleUrl) {${readFileSync(url, "utf8")}
})`, {
  filename: fileURLToPath(url),
  cachedData
});
if (file !== void 0 && script.cachedDataRejected !== false)
  process.on("exit", () => ifPossible(() => save(file, script)));
script.runInThisContext()(createRequire(url), url.href);
