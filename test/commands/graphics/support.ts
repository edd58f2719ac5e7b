import { type Chart, type Panel, panelsOf } from '../../../src/output/chart/chart.js';
import { Lab } from '../../support/session.js';

/** A session that hands back the charts it shows. */
export class ChartLab extends Lab {
  static async using(setup: string) {
    const lab = new ChartLab();
    await lab.run(setup);
    return lab;
  }

  get charts(): Chart[] {
    return this.blocks.flatMap((block) => (block.kind === 'chart' ? [block.chart] : []));
  }

  async panels(source: string): Promise<Panel[]> {
    await this.run(source);
    return this.charts.flatMap(panelsOf);
  }

  async panel(source: string): Promise<Panel> {
    return (await this.panels(source))[0];
  }
}
