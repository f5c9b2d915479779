// Takes css-loader's place: the module's value is the CSS and the sources of its map.
module.exports = (css, map) => `log.push(${JSON.stringify({ css, sources: map?.sources })});`;
