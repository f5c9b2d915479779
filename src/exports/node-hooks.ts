import { nodeHooks } from "../bundle";

export const { initialize, load } = nodeHooks;
