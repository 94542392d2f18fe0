// Repository paths: relative to the root, with forward slashes. The root itself is ''.

export function directoryOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function joinPath(directory: string, name: string): string {
  return directory === '' ? name : `${directory}/${name}`;
}

export function isInside(path: string, directory: string): boolean {
  return directory === '' || path === directory || path.startsWith(`${directory}/`);
}

/** The directory of a path, then each one above it up to the root. */
export function ancestorsOf(path: string): string[] {
  const directories: string[] = [];
  for (let rest = path; rest !== '';) {
    rest = directoryOf(rest);
    directories.push(rest);
  }
  return directories;
}

/** Follows a reference from a directory; a leading `/` means the root. `undefined` if it leaves the repository. */
export function resolvePath(directory: string, reference: string): string | undefined {
  const parts = reference.startsWith('/') || directory === '' ? [] : directory.split('/');
  for (const part of reference.split('/')) {
    if (part === '..') {
      if (parts.pop() === undefined) return undefined;
    } else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

const EXAMPLE_FOLDER = /(?:^|\/)_{0,2}(?:examples?|samples?|tests?|test[-_]?data|(?:test[-_]?)?fixtures?)_{0,2}\//i;

/** Whether a file is in a folder of examples, samples, tests or fixtures. */
export function isExample(file: string): boolean {
  return EXAMPLE_FOLDER.test(file);
}
