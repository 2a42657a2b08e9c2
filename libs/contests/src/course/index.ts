export { type Grade, type GradedSubmit, gradeOf } from './grade.js';
