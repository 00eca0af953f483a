import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fromCSV } from 'arquero';
import { describe, expect, it } from 'vitest';
import { generateDemo } from '../../datasets/demo/generate.ts';

const FOLDER = new URL('../../datasets/demo/data/', import.meta.url);
const files = generateDemo();
const records = (name) => fromCSV(files[`${name}.csv`], { autoType: false }).objects();
const byKey = (name, key) => new Map(records(name).map((record) => [record[key], record]));

describe('the demo data', () => {
  it.each(Object.keys(files))('%s is what the generator gives (UPDATE=1 rewrites it)', (name) => {
    if (process.env.UPDATE === '1') writeFileSync(new URL(name, FOLDER), files[name]);
    expect(readFileSync(new URL(name, FOLDER), 'utf8')).toBe(files[name]);
  });

  it('has no other files but the logo', () => {
    expect(readdirSync(FOLDER).sort()).toEqual([...Object.keys(files), 'logo.png'].sort());
  });

  it.each([
    ['yachts', 'OWNER-ID', 'companies', 'COMPANY-ID'],
    ['cruises', 'YACHT-ID', 'yachts', 'YACHT-ID'],
    ['cruises', 'PRICE-CODE', 'prices', 'PRICE-CODE'],
    ['cruises', 'SKIPPER-ID', 'people', 'PERSON-ID'],
    ['contracts', 'CRUISE-ID', 'cruises', 'CRUISE-ID'],
    ['contracts', 'CUSTOMER-ID', 'people', 'PERSON-ID'],
    ['contracts', 'AGENCY-ID', 'companies', 'COMPANY-ID'],
  ])('%s.%s leads to one record of %s', (file, field, other, key) => {
    const known = byKey(other, key);
    const used = records(file).flatMap((record) => record[field] ?? []);
    expect(known.size).toBe(records(other).length);
    expect(used.length).toBeGreaterThan(0);
    expect(used.filter((value) => !known.has(value))).toEqual([]);
  });

  it.each(['YACHT-ID', 'SKIPPER-ID'])('has no %s on two cruises at once', (field) => {
    const back = new Map();
    for (const cruise of records('cruises').filter((each) => each[field])) {
      expect(cruise['START-DATE'] >= (back.get(cruise[field]) ?? ''), cruise['CRUISE-ID']).toBe(true);
      back.set(cruise[field], cruise['END-DATE']);
    }
  });

  it('pays each skipper for the weeks of their cruises', () => {
    const skippers = JSON.parse(files['skippers.json']);
    for (const year of [2024, 2025]) {
      const sailed = (id) =>
        records('cruises')
          .filter((cruise) => cruise['SKIPPER-ID'] === String(id) && cruise['START-DATE'].startsWith(year))
          .reduce((sum, cruise) => sum + Number(cruise.WEEKS), 0);
      expect(skippers.map(({ SEASONS }) => SEASONS.find(({ YEAR }) => YEAR === year)?.WEEKS ?? 0)).toEqual(
        skippers.map((skipper) => sailed(skipper['SKIPPER-ID'])),
      );
    }
  });

  it('charges the listed rate, books ahead, and fits the guests on board', () => {
    const [cruises, prices, yachts] = [
      byKey('cruises', 'CRUISE-ID'),
      byKey('prices', 'PRICE-CODE'),
      byKey('yachts', 'YACHT-ID'),
    ];
    for (const contract of records('contracts')) {
      const cruise = cruises.get(contract['CRUISE-ID']);
      const [price, yacht] = [prices.get(cruise['PRICE-CODE']), yachts.get(cruise['YACHT-ID'])];
      expect(price.TYPE).toBe(yacht.TYPE);
      expect(Number(contract.PRICE)).toBe(cruise.WEEKS * price['WEEKLY-RATE']);
      expect(Date.parse(contract.BOOKED)).toBeLessThan(Date.parse(cruise['START-DATE']));
      expect(Number(contract.GUESTS)).toBeLessThanOrEqual(Number(yacht.BERTHS));
    }
  });
});
