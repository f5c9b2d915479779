/* mount(): the only code that ships to a browser. It imports nothing. */

export type ModuleState = "pending" | "loaded" | "error";

export interface MountOptions {
  /** Where to look for elements, itself included. The default is `document`. */
  root?: ParentNode;
  /** The attribute that lists an element's modules. The default is `data-module`. */
  attribute?: string;
  /** The selector of a key's elements, in place of the attribute. */
  selector?(key: string): string;
  /** Whether to load a module for these elements. It may wait before it answers. */
  when?(key: string, elements: Element[]): unknown;
}

/** The `detail` of a `glob:pending`, `glob:loaded` or `glob:error` event. */
export interface MountEventDetail {
  key: string;
  error?: unknown;
}

/** What `{ shape: "object", load: "lazy" }` gives. */
export type LazyModules = Record<string, () => Promise<unknown>>;

type Start = (elements: Element[]) => unknown;

/** For each element, the state of each of its modules. `waiting` is for the answer of `when`. */
const states = new WeakMap<Element, Map<string, ModuleState | "waiting">>();

function statesOf(element: Element): Map<string, ModuleState | "waiting"> {
  return states.get(element) || states.set(element, new Map()).get(element)!;
}

function announce(elements: Element[], state: ModuleState, detail: MountEventDetail): void {
  for (const element of elements) {
    const all = [...statesOf(element).set(detail.key, state).values()];
    // An element with several modules shows the worst of their states.
    const worst = (["error", "pending"] as const).find((it) => all.includes(it));
    element.setAttribute("data-module-state", worst ?? state);
    element.dispatchEvent(new CustomEvent(`glob:${state}`, { bubbles: true, detail }));
  }
}

/** Loads the modules that elements name, and calls each one's default export with the elements that are new to it. */
export async function mount(modules: LazyModules, options: MountOptions = {}): Promise<void> {
  const { root = document, attribute = "data-module", selector, when } = options;

  async function mountOne(key: string): Promise<void> {
    let elements: Element[] = [];
    try {
      const query = selector ? selector(key) : `[${attribute}~="${key.replace(/["\\\n]/g, "\\$&")}"]`;
      const own = root as Element;
      elements = [...(own.matches && own.matches(query) ? [own] : []), ...root.querySelectorAll(query)].filter(
        (element) => (statesOf(element).get(key) || "error") === "error",
      );
      if (!elements.length) return;
      elements.forEach((element) => statesOf(element).set(key, "waiting"));
      if (when && !(await when(key, elements))) return elements.forEach((element) => statesOf(element).delete(key));
      announce(elements, "pending", { key });
      const loaded = (await modules[key]()) as Start & { default?: Start };
      await (loaded.default || loaded)(elements);
      announce(elements, "loaded", { key });
    } catch (error) {
      console.error(`mount: ${key}`, error);
      announce(elements, "error", { key, error });
    }
  }

  await Promise.all(Object.keys(modules).map(mountOne));
}
