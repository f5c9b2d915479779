/** A wrong command line, a missing file or a broken config: nothing could be tried. */
export class UsageError extends Error {}
