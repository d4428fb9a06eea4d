/** Counts of what a campaign covered, in named groups. */
export class Counters {
  readonly groups: Record<string, Record<string, number>> = { totals: {} };

  add(group: string, name: string, count = 1) {
    const counts = (this.groups[group] ??= {});
    counts[name] = (counts[name] ?? 0) + count;
  }

  include({ groups }: Counters) {
    for (const [group, counts] of Object.entries(groups)) {
      for (const [name, count] of Object.entries(counts)) this.add(group, name, count);
    }
  }

  toString() {
    const lines = Object.entries(this.groups).flatMap(([group, counts]) => [
      group,
      ...Object.keys(counts)
        .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
        .map(
          (name) =>
            `  ${name.padEnd(28)}${Math.round(counts[name]).toLocaleString('en').padStart(14)}`,
        ),
    ]);
    return lines.join('\n');
  }
}
