import { pickRows } from '../../data/dataset.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { applyOperator, NO_OPERATOR } from '../../language/operators.js';
import { expandSeries } from '../../language/series.js';
import { checkLimit } from '../../limits.js';
import { blank, type Cell, heading, number } from '../../output/blocks.js';
import { numberText } from '../../output/format.js';
import { type LagOrder, lagOrders } from '../../postestimation/statistics/lag-order.js';
import type { Command } from '../command.js';
import { LEVEL_OPTION } from '../estimation/options.js';
import { timeSample } from '../estimation/time-sample.js';
import { requireObservations } from './sample.js';

const CRITERIA = ['fpe', 'aic', 'hqic', 'sbic'] as const;
const TITLES = ['LL', 'LR', 'df', 'p', 'FPE', 'AIC', 'HQIC', 'SBIC'];

export const varsoc: Command = {
  syntax: {
    main: { kind: 'series', label: 'varlist', min: 1 },
    if: true,
    in: true,
    options: {
      Maxlag: { takes: 'integer', min: 1, help: 'the highest order; 4 unless given' },
      EXog: { takes: 'varlist', help: 'exogenous variables' },
      noCONStant: { help: 'leave out the constant' },
      LUTstats: { help: "use Lütkepohl's form of the information criteria" },
      ...LEVEL_OPTION,
    },
  },
  by: 'repeat',
  help: {
    summary: 'Choose the order of an autoregression of one or several series',
    details: [
      'Every order is fitted on the sample that the highest allows. The criteria are per observation and count every coefficient, as in AIC = (-2 LL + 2 k) / n. A star marks the lowest of each, and the highest order whose likelihood-ratio test rejects.',
    ],
    stores: {
      'r(stats)': 'the table',
      'r(N), r(mlag), r(tmin), r(tmax), r(N_gaps)': 'the sample and the highest order',
    },
    examples: ['sysuse usmacro', 'varsoc infl, maxlag(8)', 'varsoc infl unemp tbilrate'],
    seeAlso: ['dfuller', 'arima'],
  },
  run(args, context) {
    const { options, series } = args;
    const { data } = context;
    const most = options.number('maxlag') ?? 4;
    checkLimit('parameters', most * series.length);
    checkLimit('cells', most * series.length * data.rows);
    const exogenous = expandSeries(options.text('exog') ?? '', data);
    const byLag = Array.from({ length: most + 1 }, (_, lag) =>
      series.map(({ values }) => applyOperator(values, { ...NO_OPERATOR, lag }, data)),
    );
    const needed = [...byLag.flat(), ...exogenous.map(({ values }) => values)];
    const { rows, gaps, results } = timeSample(data, args.selected(), needed, calendarsOf(context));
    requireObservations(rows.length, (most + 1) * series.length + exogenous.length + 1);
    const constant = !options.has('noconstant');
    const orders = lagOrders(
      byLag.map((columns) => columns.map((values) => pickRows(values, rows))),
      {
        constant,
        exogenous: exogenous.map(({ values }) => pickRows(values, rows)),
        lutkepohl: options.has('lutstats'),
      },
    );

    const { tmin, tmax, tmins, tmaxs } = results;
    const others = [...exogenous.map(({ name }) => name), ...(constant ? ['_cons'] : [])];
    context.print(
      blank,
      heading(`Lag-order selection criteria${options.has('lutstats') ? " (Lütkepohl's form)" : ''}`),
      blank,
      {
        kind: 'facts',
        left: [`Sample: ${tmins} thru ${tmaxs}${gaps > 0 ? ', but with gaps' : ''}`],
        right: [['Number of obs', number(rows.length, '%13.0fc')]],
      },
      {
        kind: 'table',
        framed: true,
        columns: [{ width: 4, divider: true }, ...[9, 9, 4, 7, 10, 10, 10, 10].map((width) => ({ width }))],
        head: [['Lag', ...TITLES.map((title) => (title === 'df' ? title : `${title}  `))]],
        rows: tableRows(orders, 1 - (options.number('level') ?? context.settings.level) / 100),
        footnotes: [
          '* optimal lag',
          `Endogenous: ${series.map(({ name }) => name).join(' ')}`,
          `Exogenous: ${others.join(' ')}`,
        ],
      },
    );
    const values = orders.map((order, lag) => {
      const { statistic, df, p } = order.ratio;
      return [lag, order.logLikelihood, statistic, df, p, ...CRITERIA.map((name) => order[name])];
    });
    const stats = { values, rowNames: orders.map((_, lag) => `r${lag + 1}`), columnNames: ['lag', ...TITLES] };
    return { N: rows.length, tmin, tmax, mlag: most, N_gaps: gaps, stats };
  },
};

function tableRows(orders: readonly LagOrder[], size: number): Cell[][] {
  const starred = (value: number, best: boolean, format = '%8.0g'): string =>
    numberText(value, format) + (best ? '*' : ' ');
  const lastRejected = orders.findLastIndex(({ ratio }) => ratio.p < size);
  const lowest = CRITERIA.map((name) => Math.min(...orders.map((order) => order[name])));
  return orders.map((order, lag) => {
    const { statistic, df, p } = order.ratio;
    return [
      String(lag),
      number(order.logLikelihood, '%8.0g'),
      ...(lag === 0
        ? ['', '', '']
        : [starred(statistic, lag === lastRejected, '%7.0g'), String(df), number(p, '%5.3f')]),
      ...CRITERIA.map((name, at) => starred(order[name], order[name] === lowest[at])),
    ];
  });
}
