/** Parts that a higher layer plugs in by name. Each is loaded when it is first asked for. */
export class Plugins<Plugin> {
  readonly #loaders = new Map<string, () => Promise<Plugin>>();
  readonly #loaded = new Map<string, Promise<Plugin>>();

  register(name: string, load: () => Promise<Plugin>): void {
    this.#loaders.set(name, load);
    this.#loaded.delete(name);
  }

  load(name: string): Promise<Plugin> {
    const plugin = this.#loaded.get(name) ?? this.#loaders.get(name)?.();
    if (!plugin) throw new Error(`nothing is registered as "${name}"`);
    this.#loaded.set(name, plugin);
    return plugin;
  }
}
