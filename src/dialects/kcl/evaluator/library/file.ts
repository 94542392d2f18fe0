import picomatch from 'picomatch/posix.js';
import { directoryOf } from '../../../../model/paths.js';
import { testRegex } from '../../../../model/regex.js';
import { quote } from '../../../../model/wording.js';
import { spendTime } from '../runtime/budget.js';
import { fail, skipEvaluation } from '../runtime/failure.js';
import { bool, int, none, str, strings, type Val } from '../values/values.js';
import type { FileView } from './file-view.js';
import type { Call, Native, Natives } from './native.js';

const changing = (parameters: string, change: (files: FileView, call: Call) => void): Native => [
  parameters,
  (call) => {
    change(call.run.files, call);
    return none(call.at);
  },
];

function copy(files: FileView, call: Call): void {
  files.write(call.text('dest'), files.read(call.text('src')));
}

/** The root has no slash of its own, so that a program can add one. */
function absolute(path: string, { at }: Call): Val {
  return str(path === '' ? '' : `/${path}`, at);
}

export const FILE: Natives = {
  abs: ['filepath', (call) => absolute(call.run.files.resolve(call.text('filepath')), call)],
  append: changing('filepath content', (files, call) => {
    const path = call.text('filepath');
    files.write(path, (files.exists(path) ? files.read(path) : '') + call.text('content'));
  }),
  cp: changing('src dest', copy),
  current: ['', (call) => absolute('file' in call.at.site ? call.at.site.file.path : '', call)],
  delete: changing('filepath', (files, call) => files.delete(call.text('filepath'))),
  exists: ['filepath', (call) => bool(call.run.files.exists(call.text('filepath')), call.at)],
  glob: ['pattern', glob],
  mkdir: changing('directory exists', (files, call) => files.makeDirectory(call.text('directory'))),
  modpath: ['', modulePath],
  mv: changing('src dest', (files, call) => {
    copy(files, call);
    files.delete(call.text('src'));
  }),
  read: ['filepath', (call) => str(call.run.files.read(call.text('filepath')), call.at)],
  read_env: [
    'key',
    (call) =>
      skipEvaluation(`It needs the environment variable ${quote(call.text('key'))}, and the environment is not read.`),
  ],
  size: ['filepath', (call) => int(Buffer.byteLength(call.run.files.read(call.text('filepath'))), call.at)],
  workdir: ['', (call) => absolute(call.run.program.directory, call)],
  write: changing('filepath content', (files, call) => files.write(call.text('filepath'), call.text('content'))),
};

function modulePath(call: Call): Val {
  const { main, directory } = call.run.program;
  const [first] = main.source.files;
  return absolute(first ? main.binder.project.moduleRootOf(first) : directory, call);
}

function glob(call: Call): Val {
  const { files } = call.run;
  const pattern = call.text('pattern');
  if (pattern === '' || pattern.length > 1000) fail('value', 'A glob has from 1 to 1,000 characters.');
  const fixed = directoryOf(pattern.replace(/[*?[][^]*/, ''));
  const prefix = fixed !== '' || pattern.startsWith('/') ? `${fixed}/` : '';
  const base = files.locate(prefix);
  const regex = picomatch.makeRe(pattern.slice(prefix.length) || '.', {
    dot: true,
    nobrace: true,
    noextglob: true,
    nonegate: true,
  });
  const names = files.filesUnder(base).map((path) => path.slice(base === '' ? 0 : base.length + 1));
  const found: string[] = [];
  spendTime(() => names.forEach((name) => testRegex(regex, name) && found.push(prefix.replace(/^\.\//, '') + name)));
  return strings(found.sort(), call.at);
}
