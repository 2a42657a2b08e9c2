interface Points {
  points?: number;
  maxPoints?: number;
}

/** Rounded down, so that less than full points never read as full. */
const figure = (points: number): string => String(Math.floor(points * 1e4 + 1e-6) / 1e4);

/** Such as "62.5 of 100 points". Empty where none are given. */
export function formatPoints({ points, maxPoints }: Points): string {
  if (points === undefined) return '';
  const unit = (maxPoints ?? points) === 1 ? 'point' : 'points';
  return `${figure(points)}${maxPoints === undefined ? '' : ` of ${figure(maxPoints)}`} ${unit}`;
}

/** A score for a person, with its points if it has any. */
export function scoreWithPoints(result: Points & { score: string }): string {
  const { score, points, maxPoints = Infinity } = result;
  if (points === undefined) return score;
  const couldBeBetter = score === 'Completely Correct' && points < maxPoints;
  return `${couldBeBetter ? 'Accepted' : score}, ${formatPoints(result)}`;
}
