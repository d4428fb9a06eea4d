import type { AnyStateNode } from 'xstate';
import type { Chart } from '../model/chart.js';
import { verbatim, type Text } from '../model/text.js';
import { guardOutline, type GuardOutline } from './guard-outline.js';

export interface TransitionOutline {
  /** A path. */
  readonly target: string;
  readonly when: GuardOutline;
}

/** A state and those inside it, as plain data for drawing. */
export interface StateOutline {
  readonly name: string;
  /** Such as `cycle.running.cut`. Empty for the whole chart. */
  readonly path: string;
  readonly isParallel: boolean;
  /** The outputs that it switches on, and the timers that it runs. */
  readonly tags: readonly string[];
  /** The paths that it can leave for, in order of priority. */
  readonly targets: readonly string[];
  readonly states: readonly StateOutline[];
  /** Its name, where the chart has no words. */
  readonly title: Text;
  /** The path of the state inside it that is entered first. */
  readonly initial: string | null;
  /** Those of its tags that are timers. */
  readonly timers: readonly string[];
  /** The optional signals that it belongs to. */
  readonly needs: readonly string[];
  /** In order of priority. None where the chart has no words. */
  readonly transitions: readonly TransitionOutline[];
}

export function outlineOf(chart: Chart): StateOutline {
  return outline(chart.states.root, chart);
}

function outline(node: AnyStateNode, chart: Chart): StateOutline {
  const targets = [...node.transitions.values()].flat().flatMap(({ target }) => target ?? []);
  const words = chart.words?.states[pathOf(node)];
  const [initial] = node.type === 'compound' ? node.initial.target : [];
  return {
    name: node.key,
    path: pathOf(node),
    isParallel: node.type === 'parallel',
    tags: node.tags,
    targets: [...new Set(targets.map(pathOf))],
    states: Object.values(node.states).map((inner) => outline(inner, chart)),
    title: words?.title ?? verbatim(node.key),
    initial: initial ? pathOf(initial) : null,
    // A tag such as `T38..T41` runs one timer of a range.
    timers: node.tags.filter((tag) => tag.split('..').every((name) => name in chart.timers)),
    needs: words?.needs ?? [],
    transitions: transitionsOf(node, chart),
  };
}

function transitionsOf(node: AnyStateNode, { states, words }: Chart): TransitionOutline[] {
  if (!words) return [];
  return [...node.transitions.values()].flat().flatMap(({ target = [], guard, eventType }) => {
    const causes = [eventType === 'scan' ? [] : [eventType], guard ? [guard] : []].flat();
    const of = causes.map((cause) => guardOutline(cause, states, words));
    return target.map((to) => ({ target: pathOf(to), when: { join: 'and', of } }));
  });
}

function pathOf({ path }: AnyStateNode): string {
  return path.join('.');
}
