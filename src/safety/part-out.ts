/** What a sensor has seen of a stroke's part: it must be seen off, then on, between two tops. */
export type Passage = 'awaitingClear' | 'awaitingPart' | 'partSeen';

export function passageAfter(passage: Passage, onTop: boolean, isOn: boolean): Passage {
  if (onTop) return 'awaitingClear';
  if (passage === 'awaitingClear') return isOn ? passage : 'awaitingPart';
  return isOn ? 'partSeen' : passage;
}

/** Ask as the top comes, before `passageAfter`. */
export function hasLeft(passage: Passage, isOn: boolean): boolean {
  return passage === 'partSeen' && !isOn;
}
