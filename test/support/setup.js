// A resolver meets an error at each path that is not there. Jest has Node record 100 frames for each, and maps them all
// to their sources. A failed assertion is an error of the test's own realm, and keeps its frames.
require("node:vm").runInThisContext("Error.stackTraceLimit = 1");
