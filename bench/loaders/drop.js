// Keeps what it is given from webpack, so that only the loader before it is timed.
module.exports = function (source) {
  module.exports.dropped.push(source);
  return "";
};
module.exports.dropped = [];
