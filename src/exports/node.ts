import { node } from "../bundle";
import type * as host from "../hosts/node";

export const register: typeof host.register = node.register;
