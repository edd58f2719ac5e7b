import { type Options, refuseOption } from '../../language/options.js';
import { abbreviates, type OptionSyntax, type OptionTable } from '../../language/syntax.js';

/** The options of one command, or of all the plots in a `twoway`. */
export type GivenOptions = Pick<Options, 'has' | 'all' | 'unknown'>;

/** A graph option may be given several times: the uses are merged, and the last wins. */
export const merging = (label: string, help: string, aliases?: string[]): OptionSyntax => ({
  takes: 'text',
  repeats: true,
  label,
  help,
  aliases,
});

/** What every command that draws takes. Its syntax should set `otherOptions` too. */
export const GRAPH_OPTIONS: OptionTable = {
  TItle: merging('"text" ...', 'title; each quoted string is a line'),
  SUBtitle: merging('"text" ...', 'line under the title'),
  note: merging('"text" ...', 'small print under the chart'),
  CAPtion: merging('"text" ...', 'more small print, under the note'),
  XTitle: merging('"text"', 'title of the x axis', ['TTitle']),
  YTitle: merging('"text" [, axis(2)]', 'title of a y axis'),
  XLAbel: merging('values [, format() angle() grid]', 'labels of the x axis: numbers, dates, ##, minmax or none', [
    'TLAbel',
  ]),
  YLAbel: merging('values [, format() angle() nogrid axis(2)]', 'labels of a y axis'),
  XSCale: merging('range() log reverse', 'scale of the x axis', ['TSCale']),
  YSCale: merging('range() log reverse axis(2)', 'scale of a y axis'),
  XLIne: merging('values [, lcolor() lpattern() lwidth()]', 'vertical lines at numbers or dates', ['TLIne']),
  YLIne: merging('values [, lcolor() lpattern() lwidth() axis(2)]', 'horizontal lines'),
  LEGend: merging('off on label() order() rows() cols() position() ring()', 'contents and place of the legend'),
  SCHeme: merging('name', 'a monochrome scheme, such as s1mono or sj, draws in black and grey'),
  XSIZe: merging('#', 'exported width in inches'),
  YSIZe: merging('#', 'exported height in inches'),
  name: merging('name [, replace]', 'keep the graph in memory under this name'),
  SAVing: merging('file [, replace]', 'save the graph to a .gph file'),
  noDRAW: { help: 'make the graph without showing it' },
};

/** Stata's options that only change how a graph looks, and that archlab does not draw. */
const COSMETIC = `
  GRAPHRegion PLOTRegion BGColor ASPECTratio SCALE ISCale IMargin ALTshrink COMmonscheme copies play PCYCle
  PSTYle STYle refscheme T1title T2title B1title B2title L1title L2title R1title R2title TEXT TTEXT FXSIZe FYSIZe
  XTICk YTICk TTICk XMTick YMTick TMTick XMLabel YMLabel TMLabel XOVERHANGs YOVERHANGs XVARLabel YVARLabel
  XVARFormat YVARFormat CLEGend PLEGend LSTYle LAlign CLSTYle CLAlign MSTYle MLColor MLWidth MLSTYle MLAlign MSAngle
  MLabel MLABSTYle MLABPosition MLABVposition MLABGap MLABANGle MLABTextstyle MLABSize MLABColor MLABFormat jitter
  jitterseed FIntensity ASTYle ALColor ALWidth ALPattern BSTYle BLSTYle ADDLabels ADDLABOPts noDROPBase VERTical
  noNOTE Grid HOLes RLOPts CIOPts NORMOPts STOPts KDENOPts LINEOPts FITPlot CIPlot draw margins asis gap
  XAXis ZLAbel ZTitle ZSCale ZTICk recast DROPLines nofit srv SRVOPts ALAlign BLAlign AFIntensity
  BFIntensity BLAbel BARgap OUTERGap INTensity LINTensity bar box marker MEDType MEDLine MEDMarker CWhiskers LINes
  ALSize CAPSize BOXGap YALTernate XALTernate YREVerse ASYvars ASCategory SHOWyvars YVAROptions noLABel DOTs NDOts
  FONTface FONTFACESans FONTFACESErif FONTFACEMono FONTFACESYmbol FONTDir mag ORIentation logo PREview cmyk BGFill
  tmargin lmargin PAGEsize PAGEHeight PAGEWidth Quality BASELINEshift IGNOREFont NBSP CLIPstroke SCALEStrokewidth
  COLor LColor LPattern LWidth FColor MColor Msymbol MSIZe`
  .trim()
  .split(/\s+/);

export function isCosmetic(name: string): boolean {
  return COSMETIC.some((pattern) => abbreviates(name, pattern));
}

/**
 * The names of the undeclared options, if all are cosmetic. Any other is refused, because it is either a slip or
 * something that would change what is plotted.
 */
export function cosmeticOptions({ unknown }: Pick<GivenOptions, 'unknown'>, table = GRAPH_OPTIONS): string[] {
  return unknown.map((option) => {
    if (!isCosmetic(option.name)) refuseOption(option, table);
    return option.value === undefined ? option.name : `${option.name}()`;
  });
}

/** Several sets of options as one. Later ones win. */
export function mergedOptions(sets: readonly GivenOptions[]): GivenOptions {
  return {
    has: (name) => sets.some((each) => each.has(name)),
    all: (name) => sets.flatMap((each) => each.all(name)),
    unknown: sets.flatMap((each) => each.unknown),
  };
}
