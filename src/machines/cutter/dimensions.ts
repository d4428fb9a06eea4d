// What the cutter's plant and the page's drawing of it must agree on.

export const SMALLEST_SHEET_MM = 300;
export const LARGEST_SHEET_MM = 840;

export const STROKE = { headMm: 1000, cupsMm: 15, trayMm: 125, armDegrees: 90 } as const;

/** A taller stack is taken to be topped up as it is used, so that one load can last a shift. */
export const TALLEST_STACK_MM = 150;

/** Where the sheet in work is. */
export const SHEET = { none: 0, onCups: 1, clamped: 2, onTray: 3 } as const;
