import type { Stroke } from '../model.js';
import type { Paint } from './marks.js';

/** An outline in the colour of a solid fill would not show. */
export function lineColourOf({ fill, outlined, colour }: Stroke): string {
  return fill === 'solid' && outlined ? 'black' : colour;
}

export function paintOf(stroke: Stroke): Paint {
  const { colour, width, dash, fill } = stroke;
  if (!fill) return { pen: { colour, width, dash } };
  return {
    fill: { colour, hatch: fill === 'solid' ? undefined : fill },
    pen: stroke.outlined ? { colour: lineColourOf(stroke), width } : undefined,
  };
}
