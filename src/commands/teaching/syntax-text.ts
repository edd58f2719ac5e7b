import type { OptionSyntax, Syntax } from '../../language/syntax.js';

const PLACEHOLDERS = { integer: '#', number: '#', numlist: 'numlist', varlist: 'varlist', text: 'text' };

/** A command's syntax on one line, such as `arch depvar [indepvars] [if] [in] [, options]`. */
export function syntaxLine(name: string, syntax: Syntax): string {
  const { main, using, weights } = syntax;
  return [
    name,
    main?.label,
    syntax.if && '[if]',
    syntax.in && '[in]',
    using && (using === 'required' ? 'using filename' : '[using filename]'),
    weights?.length && '[weight]',
    !/\[(, )?options\]/.test(main?.label ?? '') && optionsClause(syntax),
  ]
    .filter(Boolean)
    .join(' ')
    .replace(' ,', ',');
}

/** One option in full, such as `garch(numlist)`, `vce(opg|oim|robust)` or `bounded[(relax)]`. */
export function optionText(pattern: string, { takes, choices = [], label, bare }: OptionSyntax): string {
  const name = pattern.toLowerCase();
  if (!takes) return name;
  const inside = label ?? (takes === 'choice' ? choices.join('|').toLowerCase() : PLACEHOLDERS[takes]);
  return bare ? `${name}[(${inside})]` : `${name}(${inside})`;
}

/** Required options are always named. So are the others, when there are only one or two. */
function optionsClause({ options = {}, otherOptions }: Syntax): string {
  const texts = (required: boolean): string[] =>
    Object.entries(options)
      .filter(([, option]) => Boolean(option.required) === required)
      .map(([pattern, option]) => optionText(pattern, option));
  const [required, optional] = [texts(true).join(' '), texts(false)];
  const rest = otherOptions || optional.length > 2 ? 'options' : optional.join(' ');
  if (required) return rest ? `, ${required} [${rest}]` : `, ${required}`;
  return rest && `[, ${rest}]`;
}
