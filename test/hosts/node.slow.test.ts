import { describeNode } from "../support/node-cases";

describeNode(() => process.execPath);
