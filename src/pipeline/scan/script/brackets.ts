/** Whether a text opens as many brackets as it closes. */
export function bracketsPairUp(text: string): boolean {
  return text.replace(/[([{]/g, "").length === text.replace(/[)\]}]/g, "").length;
}
