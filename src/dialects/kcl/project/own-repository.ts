import { basename } from 'node:path';
import { remotesOf } from '../../../remote/remotes.js';
import { webUrlOf } from './sources.js';

/** Which git addresses name the repository that is being read. */
export class OwnRepository {
  private constructor(
    private readonly addresses: readonly string[],
    private readonly folderName: string | undefined,
  ) {}

  /** Without a `directory`, nothing is known. */
  static async open(directory: string | undefined): Promise<OwnRepository> {
    const remotes = directory === undefined ? [] : await remotesOf(directory);
    return new OwnRepository(
      remotes.flatMap((remote) => comparable(remote) ?? []),
      directory && basename(directory),
    );
  }

  /** A clone without a remote on a network goes by the name of its folder, or by those of its modules. */
  isAt(url: string, hasModule: (name: string) => boolean): boolean {
    const address = comparable(url);
    if (address === undefined) return false;
    if (this.addresses.length > 0) return this.addresses.includes(address);
    const name = address.slice(address.lastIndexOf('/') + 1);
    return name === this.folderName?.toLowerCase() || hasModule(name);
  }
}

function comparable(address: string): string | undefined {
  const url = webUrlOf(address);
  return url && `${url.host}${url.pathname.replace(/\.git$/, '')}`.toLowerCase();
}
