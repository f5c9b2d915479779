export { configLoader as default } from "../bundle";
