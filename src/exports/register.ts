import { node } from "../bundle";

node.register();
