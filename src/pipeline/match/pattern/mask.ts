// Characters that fast-glob would misread travel as private-use characters, in patterns and in names alike.
const AWKWARD = "()|\"'`!+@$\\{}*?\n\r\u2028\u2029";
const MASK_START = 0xf8e0;
const AWKWARD_CHARACTER = /[()|"'`!+@$\\{}*?\n\r\u2028\u2029]/g;
const MASK = /[\uf8e0-\uf8f1]/g;

export function mask(name: string): string {
  return name.replace(AWKWARD_CHARACTER, (char) => String.fromCharCode(MASK_START + AWKWARD.indexOf(char)));
}

export function unmask(name: string): string {
  return name.replace(MASK, (char) => AWKWARD[char.charCodeAt(0) - MASK_START]);
}
