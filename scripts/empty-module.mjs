// Stands in for react-devtools-core, which Ink imports only when debugging.
export default {};
