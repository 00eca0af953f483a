/** The tests of a number, a date or a time. An empty value on either side fails them all. */
export abstract class Ordered<Other> {
  abstract readonly isEmpty: boolean;

  /** Below, at or above zero, as this is less than, equal to or greater than the other. NaN if either is empty. */
  abstract compareTo(other: Other): number;

  equals(other: Other): boolean {
    return this.compareTo(other) === 0;
  }

  lessThan(other: Other): boolean {
    return this.compareTo(other) < 0;
  }

  atMost(other: Other): boolean {
    return this.compareTo(other) <= 0;
  }

  greaterThan(other: Other): boolean {
    return this.compareTo(other) > 0;
  }

  atLeast(other: Other): boolean {
    return this.compareTo(other) >= 0;
  }

  /** Both ends are included. */
  between(least: Other, most: Other): boolean {
    return this.atLeast(least) && this.atMost(most);
  }
}
