const SECOND = 1000;
const DAY = 86_400_000;

/** When the gap ends that a clock's reading falls in, if it is in one. `wallAt` gives the reading at a time. */
export function gapEnd(reading: number, wallAt: (time: number) => number): number | undefined {
  const offsetAt = (time: number): number => wallAt(time) - time;
  let [early, late] = [reading - offsetAt(reading + DAY), reading - offsetAt(reading - DAY)];
  if (early >= late || wallAt(early) >= reading || wallAt(late) <= reading) return undefined;
  while (late - early > SECOND) {
    const middle = early + Math.floor((late - early) / SECOND / 2) * SECOND;
    if (wallAt(middle) < reading) early = middle;
    else late = middle;
  }
  return late;
}
