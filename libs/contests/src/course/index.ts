export { Adjustments, MAX_OVERRIDE_COMMENT } from './adjustments.js';
export { sectionChoices } from './assignment-form.js';
export { type AddedProblems, Assignments } from './assignments.js';
export { assignmentNamed, type Course, Courses, studentSections } from './courses.js';
export { GRADE_FORMATS, type GradeFormat, gradesAsCsv, usualFormat } from './grade-export.js';
export { type Grade, type GradedSubmit, gradeOf } from './grade.js';
export { Gradebook, type GradeSheet, type SheetQuery } from './gradebook.js';
export {
  type AssignmentGrade,
  type GradeReport,
  gradesIn,
  pointsPossible,
  type ProblemGrade,
  toHundredths,
} from './report.js';
export { SourceArchive } from './source-archive.js';
export {
  averageOf,
  endsInJudgeError,
  type FailingTest,
  failingTests,
  isBeingJudged,
  progressIn,
} from './summaries.js';
