import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatValue, isValidFormat } from '../../src/data/display.js';
import { BusinessCalendar } from '../../src/data/time/business.js';
import { civilDate, dayOf, FIRST_DAY, LAST_DAY } from '../../src/data/time/civil.js';
import { parseLiteral, parseTime } from '../../src/data/time/parse.js';
import { parseStbcal, writeStbcal } from '../../src/data/time/stbcal.js';
import { fromDay, toDay, withLeapSeconds, withoutLeapSeconds } from '../../src/data/time/units.js';
import { MISSING } from '../../src/numeric/missing.js';
import { Lab } from '../support/session.js';

const seeded = { seed: 7, numRuns: 300 };
const days = fc.integer({ min: FIRST_DAY, max: LAST_DAY });
const clocks = fc.integer({ min: -2e12, max: 4e12 });

// Days and milliseconds since 1960 are differences of pandas Timestamps.
const LEHMAN = 17_790;
const AFTERNOON = 1_898_946_306_500;

describe('the calendar', () => {
  it('counts days from 1960', () => {
    expect([dayOf(2000, 1, 1), dayOf(1900, 3, 1), dayOf(2008, 9, 15)]).toEqual([14_610, -21_855, LEHMAN]);
    expect([dayOf(100, 1, 1), dayOf(9999, 12, 31)]).toEqual([FIRST_DAY, LAST_DAY]);
    expect([dayOf(1900, 2, 29), dayOf(2001, 4, 31), dayOf(99, 1, 1)]).toEqual([MISSING, MISSING, MISSING]);
  });

  it('puts every day in the period that starts at or before it and ends after it', () => {
    fc.assert(
      fc.property(days, fc.constantFrom('w', 'm', 'q', 'h', 'y'), (day, unit) => {
        const { year, month, day: ofMonth } = civilDate(day);
        expect(dayOf(year, month, ofMonth)).toBe(day);
        const period = fromDay(unit, day);
        expect(toDay(unit, period)).toBeLessThanOrEqual(day);
        expect(toDay(unit, period + 1)).toBeGreaterThan(day);
      }),
      seeded,
    );
  });

  it('adds and removes leap seconds', () => {
    // UTC has had 27 of them.
    expect(withLeapSeconds(AFTERNOON) - AFTERNOON).toBe(27_000);
    fc.assert(
      fc.property(clocks, (clock) => withoutLeapSeconds(withLeapSeconds(clock)) === clock),
      seeded,
    );
  });
});

describe('formats', () => {
  it.each([
    [LEHMAN, '%td', '15sep2008'],
    [LEHMAN, '%d', '15sep2008'],
    [LEHMAN, '%tdCCYY-NN-DD', '2008-09-15'],
    [LEHMAN, '%tdDayname,_Month_dd,_CCYY', 'Monday, September 15, 2008'],
    [LEHMAN, '%tdnn/dd/YY', '9/15/08'],
    [LEHMAN, '%tdJJJ', '259'],
    [LEHMAN, '%dD_m_Y', '15 Sep 08'],
    [-1, '%tm', '1959m12'],
    [110, '%tq', '1987q3'],
    [51, '%tw', '1960w52'],
    [3, '%th', '1961h2'],
    [1999, '%ty', '1999'],
    [480, '%tmMon_CCYY', 'Jan 2000'],
    [AFTERNOON, '%tc', '04mar2020 13:05:06'],
    [AFTERNOON, '%tchh:MM:SS.sss_am', '1:05:06.500 pm'],
    [MISSING, '%td', '.'],
    [1e7, '%td', '10000000'],
    [12, '%tbunknown', '12'],
    [1.5, '%6.2f', '  1.50'],
  ])('writes %d in %s as %s', (value, format, written) => {
    expect(formatValue(value, format)).toBe(written);
  });

  it('refuses what is no format', () => {
    expect(['%t', '%tz', '%tdX', '%tb', 'td', '%9.2x'].filter(isValidFormat)).toEqual([]);
  });
});

describe('parsing', () => {
  it.each([
    ['2008-09-15', 'YMD', LEHMAN],
    ['20080915', 'YMD', LEHMAN],
    ['15092008', 'DMY', LEHMAN],
    ['September 15, 2008', 'MDY', LEHMAN],
    ['15-Sept-08', 'DM20Y', LEHMAN],
    ['Mon 15sep2008', '#DMY', LEHMAN],
    ['2008-09-15 16:00:00', 'YMD#', LEHMAN],
    ['2008-09-15 16:00:00', 'YMD hms', LEHMAN],
    ['2008-09-15 16:00:00', 'YMD', MISSING],
    ['9/15/08', 'MDY', MISSING],
    ['2008-09-15', 'DMY', MISSING],
    ['2008-02-30', 'YMD', MISSING],
    ['2008-09', 'YMD', MISSING],
    ['2008-09-15', 'ymd', MISSING],
    ['', 'YMD', MISSING],
  ])('reads "%s" with the mask %s', (text, mask, day) => {
    expect(parseTime('d', text, mask)).toBe(day);
  });

  it('takes the latest year that the top year allows', () => {
    expect(parseTime('d', '9/15/08', 'MDY', 2008)).toBe(LEHMAN);
    expect(parseTime('d', '9/15/08', 'MDY', 2007)).toBe(dayOf(1908, 9, 15));
  });

  it('reads clocks', () => {
    expect(parseTime('c', '3/4/2020 1:05:06.5 PM', 'MDYhms')).toBe(AFTERNOON);
    expect(parseTime('c', '2020-03-04T13:05:06.500Z', 'YMD#hms#')).toBe(AFTERNOON);
    expect(parseTime('c', '20200304130506', 'YMDhms')).toBe(AFTERNOON - 500);
    expect([parseTime('c', '12:30am', 'hm'), parseTime('c', '24:00', 'hm')]).toEqual([1_800_000, MISSING]);
  });

  it('reads back what the default formats write', () => {
    fc.assert(
      fc.property(days, fc.constantFrom('d', 'w', 'm', 'q', 'h', 'y'), (day, unit) => {
        const time = fromDay(unit, day);
        return parseLiteral(unit, formatValue(time, `%t${unit}`)) === time;
      }),
      seeded,
    );
    const precise = '%tcDDmonCCYY_Hh:MM:SS.sss_a.m.';
    fc.assert(
      fc.property(clocks, (clock) => parseLiteral('c', formatValue(clock, precise)) === clock),
      seeded,
    );
  });
});

describe('business calendars', () => {
  const rules = `version 12
    purpose "Three holidays"  // and weekends
    dateformat dmy
    range 01jan2010 31dec2012
    centerdate 03jan2011
    omit dayofweek (Sa Su)
    omit date 25dec*
    omit date 25dec* and (-1) if dow(Sa)
    omit date 25dec* and +1 if dow(Su)
    omit dowinmonth +4 Th of Nov
    from 01jan2010 to .: omit dowinmonth -1 Mo of (May)`;

  it('follows the rules of a file', () => {
    // pandas.bdate_range with USThanksgivingDay, USMemorialDay and Christmas on the nearest workday.
    const calendar = parseStbcal(rules, 'x');
    expect(calendar.openDays.length).toBe(773);
    expect(calendar.first).toBe(-258);
    expect(calendar.fromDay(dayOf(2012, 11, 23))).toBe(747 - 258);
    expect([dayOf(2010, 12, 24), dayOf(2013, 1, 2)].map((day) => calendar.fromDay(day))).toEqual([MISSING, MISSING]);
    expect(formatValue(-1, '%tbx:CCYY-NN-DD', () => calendar)).toBe('2010-12-31');
  });

  it('names a line that it cannot read', () => {
    expect(() => parseStbcal(`${rules}\nomit date 31feb*`, 'x.stbcal')).toThrow(
      'cannot read the line "omit date 31feb*"',
    );
    expect(() => parseStbcal('range 01jan2010 31dec2012', 'x.stbcal')).toThrow('no centerdate');
  });

  it('reads back what it writes', () => {
    fc.assert(
      fc.property(fc.uniqueArray(fc.integer({ min: -60, max: 60 }), { minLength: 1 }), (open) => {
        const calendar = new BusinessCalendar('a test', [-60, 60], open[0], Int32Array.from(open).sort());
        expect(parseStbcal(writeStbcal(calendar), 'x')).toEqual(calendar);
      }),
      { ...seeded, numRuns: 50 },
    );
  });
});

describe('date functions', () => {
  const lab = new Lab();

  it.each([
    ['mdy(9, 15, 2008)', LEHMAN],
    ['td(15sep2008) - d(14 September 2008)', 1],
    ['date("9/15/08", "MDY", 2050)', LEHMAN],
    ['year(17790) * 10000 + month(17790) * 100 + day(17790)', 20_080_915],
    ['dow(17790) * 1000 + doy(17790)', 1259],
    ['quarter(17790) * 10 + halfyear(17790)', 32],
    ['week(mdy(12, 31, 2008))', 52],
    ['mofd(17790)', 48 * 12 + 8],
    ['dofm(tm(2000m1))', 14_610],
    ['qofd(dofq(yq(1987, 3))) - tq(1987q3)', 0],
    ['monthly("Mar 2000", "MY")', 482],
    ['monthly("200003", "YM")', 482],
    ['quarterly("1987 Q3", "YQ")', 110],
    ['mdyhms(3, 4, 2020, 13, 5, 6.5)', AFTERNOON],
    ['hh(tc(4mar2020 13:05)) * 100 + mm(tc(13:05))', 1305],
    ['dofc(cofd(-3) + msofhours(23))', -3],
    ['lastdayofmonth(td(2feb2000)) - td(1feb2000)', 28],
    ['year(.)', Number.NaN],
    ['ym(2000, 13)', Number.NaN],
  ])('%s', (expression, value) => {
    expect(lab.value(expression)).toBe(value);
  });

  it('refuses a literal that is no date', async () => {
    expect(await lab.fails('display td(30feb2000)')).toMatchObject({ code: 198, hint: 'Write it like td(31jan2000).' });
  });
});
