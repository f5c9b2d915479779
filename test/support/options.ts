const { expand } = require("glob-import-loader");

/** What a user is told of these options, which must be wrong. */
export const refusal = (options: object): Promise<string> =>
  expand("", { file: "a.js", ...options }).then(
    () => Promise.reject(new Error("The options were accepted.")),
    (error: Error) => error.message,
  );

/** The names that the message for an unknown option lists. */
export const optionNames = async () => (await refusal({ unknown: true })).match(/\w+(?=\?)/g)!;
