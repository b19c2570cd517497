// Apart from the reader of configurations, which takes long to load.
export const DEFAULT_FILE = 'config/selenaut.json';
