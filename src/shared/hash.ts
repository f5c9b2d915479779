import { nodeCrypto } from "../model/libraries";

/** A text's SHA-256, in hexadecimal digits. */
export function hash(text: string): string {
  return nodeCrypto().createHash("sha256").update(text).digest("hex");
}
