// Stands in for `import.meta` in the CommonJS bundles.
const { pathToFileURL } = require("node:url");

export const importMeta = {
  url: pathToFileURL(__filename).href,
  dirname: __dirname,
  filename: __filename,
  resolve: (specifier) => pathToFileURL(require.resolve(specifier)).href,
};
