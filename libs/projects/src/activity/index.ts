export { Actions } from './actions.js';
