/** Release tools also read these lines in the body of a squashed commit, where they may be items of a list. */
const ANNOUNCEMENT = /^(?:[*-] )?(?:[a-z]+(?:\([^()\n]{0,200}\))?!:[ \t]*\S.*|BREAKING[ -]CHANGES?:.*)/gim;

/** The first line that announces a break as Conventional Commits do: `feat!: ...` or `BREAKING CHANGE: ...`. */
export function announcementIn(messages: readonly string[]): string | undefined {
  const lines = messages.flatMap((message) => message.match(ANNOUNCEMENT) ?? []);
  // The footer counts only in capitals.
  return lines.find((line) => /BREAKING|!:/.test(line.slice(0, line.indexOf(':') + 1)))?.trim();
}
