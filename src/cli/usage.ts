export const USAGE = `archlab: ARCH, GARCH and multivariate volatility models, in Stata's language

Usage
  archlab                             open the interactive prompt
  archlab do FILE [ARGUMENT...]       run a do-file
  archlab -e COMMAND [-e COMMAND...]  run commands
  archlab < FILE                      run commands from standard input
  archlab check FILE                  list what a do-file needs and archlab lacks, without running it
  archlab replay LOG [--compare]      run the commands in a .log or .smcl file again
  archlab report FILE -o PAGE.html    run a do-file and make one self-contained page of it
  archlab help [COMMAND]              list the commands, or explain one

Options
  --keep-going       report each failure, carry on, and sum up at the end
  --portable         run a do-file from another machine: skip a cd to a missing folder, look for
                     missing inputs beside the do-file, and write outputs to a separate folder
  --output-dir DIR   that folder (default: archlab-output)
  -e COMMAND         with do, report or replay, run this first, such as "webuse set FOLDER"
  --compare          hold a replay's estimates against the logged ones, and list the differences
  --json             print each command's results as one line of JSON
  --replace          let report overwrite its page
  -h, --help         show this
  -v, --version      show the version

The exit status is 0 on success and 1 if anything failed, is unsupported or differs.

Try it
  archlab -e "sysuse dem2gbp" -e "arch y, arch(1) garch(1)"

archlab is independent of StataCorp LLC. Stata is their trademark.`;
