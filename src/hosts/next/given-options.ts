/** `withGlobImports()` leaves its options on `globalThis` for the commands, which may be another copy of this package. */
export const OPTIONS_GIVEN_TO_NEXT = Symbol.for("glob-import-loader/next options");
