import { main } from './cli/main.js';

main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
