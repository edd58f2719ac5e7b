import type { Lab } from '../lab.js';
import { asymmetry } from './asymmetry.js';
import { forecasting } from './forecasting.js';
import { garch } from './garch.js';
import { likelihood } from './likelihood.js';
import { multivariate } from './multivariate.js';
import { risk } from './risk.js';
import { testing } from './testing.js';

export const LABS: readonly Lab[] = [testing, garch, asymmetry, forecasting, multivariate, risk, likelihood];
