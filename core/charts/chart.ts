import { type Values } from '../columns/occurrences.ts';
import { type SystemFunction } from '../document/worksheet-codes.ts';
import { type FunctionValues } from '../engine/result.ts';
import { type TabularKeys } from '../tabular/result.ts';

export const CHART_TYPES = ['bar', 'stacked', 'line'] as const;
export type ChartType = (typeof CHART_TYPES)[number];

/** Past these nobody could tell the colours apart, read the labels, or see a single bar or point. */
export const CHART_LIMITS = { series: 6, categories: 40, periods: 400, points: 1000, leastLines: 6 } as const;

/** A function of a field, by the field's name in the report. */
export interface ChartFigure {
  readonly field: string;
  readonly name: SystemFunction;
}

/** What a report has that a chart could show. */
export interface ChartChoices {
  /** The one or two fields that can lie along the axis or have a colour for each value. */
  readonly axes: readonly string[];
  readonly figures: readonly ChartFigure[];
}

/** The values of a control or across field that a chart shows, in its order. */
export interface ChartKeys {
  readonly keys: TabularKeys;
  /** Their names, if they are ranges. */
  readonly headings?: readonly string[];
}

/** Lengths are shares of an axis, from 0 to 1, so a chart can be drawn at any size. */
export interface ChartSeries {
  /** Its figure in each category. */
  readonly values: FunctionValues;
  /** How many of the smallest series are added up in it, if it stands for several. */
  readonly others?: number;
  /** In each category, where its bar starts, and where it ends or its point is. NaN where it has no value. */
  readonly from: readonly number[];
  readonly to: readonly number[];
  /** Where its bars start, from the middle of their category. */
  readonly offset: number;
}

export interface Chart {
  readonly type: ChartType;
  readonly title?: string;
  readonly horizontal?: boolean;
  readonly lines?: number;
  readonly choices: ChartChoices;
  readonly categories: ChartKeys;
  /** The categories follow one another, as dates do, so not each needs a label. */
  readonly isSequence: boolean;
  /** The middle of each category, and the distance between two that follow one another directly. */
  readonly places: readonly number[];
  readonly step: number;
  /** The category that a line is not drawn to, since its key is empty; or -1. */
  readonly apart: number;
  readonly barWidth: number;
  /** Missing where each series is a figure of its own. */
  readonly seriesKeys?: ChartKeys;
  readonly series: readonly ChartSeries[];
  /** Round values in the format of the first series, each with its place. */
  readonly ticks: Values & { readonly places: readonly number[] };
  /** Missing if the axis does not reach it. */
  readonly zero?: number;
  /** What is left out, in sentences. */
  readonly notes: readonly string[];
}
