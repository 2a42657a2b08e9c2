/* The pages of lists and favourites. Each works without this, by its plain forms. */
import type { TabConfig } from '../src/pages/problem/contract.js';
import { Arranger } from './arranger.js';
import { searchProblems } from './problem-picker.js';

searchProblems();

const rows = document.getElementById('arranged');
if (rows?.dataset.config) new Arranger(rows, JSON.parse(rows.dataset.config) as TabConfig).start();
