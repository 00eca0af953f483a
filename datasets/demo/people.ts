import { type Random } from './random.ts';

export interface Person {
  readonly id: number;
  readonly surname: string;
  readonly firstName: string;
  readonly city: string;
  readonly country: string;
}

/** Country, cities, first names and surnames. The surnames are made of sea words, so that they name nobody. */
// prettier-ignore
const HOMELANDS: readonly (readonly [string, string, string, string])[] = [
  ['United Kingdom', 'Bristol Leeds Norwich Glasgow', 'Ada Colin Edith Hugh Maeve Oscar Tessa',
    "Bowlinewick Fenderby Gybewell Keelhurst Luffington O'Tiller Spinnacre"],
  ['Germany', 'Kiel München Köln Lübeck', 'Björn Dörte Jürgen Lene Malte Svenja Uwe',
    'Ankerhügel Böenfänger Fockmüller Klüverbaum Leebrück Möwenstolz Süllrand'],
  ['France', 'Nantes Lyon Orléans Besançon', 'Anaïs Benoît Chloé Gaël Hélène Noé',
    'Beaumât Bonnécoute Dubeaupré Lécume Longuehoule Vent-Debout'],
  ['Spain', 'Valencia Málaga Gijón', 'Begoña Inés Iñigo Raúl Rocío', 'Buenancla Marejádez Timónez Velablanca Ventolínez'],
  ['Sweden', 'Göteborg Malmö Västerås', 'Åke Ebba Gösta Märta Sören', 'Bojström Kölvattén Rorkultsson Skärgök Stävlund'],
  ['Poland', 'Gdańsk Łódź Kraków', 'Łucja Michał Paweł Zofia', 'Bezanik Fokżagiel Kilwaterek Sztagówka'],
  ['Greece', 'Athens Patras Volos', 'Αλέξης Θάνος Νίκος Φοίβος', 'Αγκυρόπουλος Κουπαστίδης Μελτεμάκης Φλοκέλης'],
  ['Bulgaria', 'Varna Sofia Burgas', 'Борис Димитър Живко Огнян', 'Кливеров Котвичков Румпелов Щурвалски'],
];

/** People with distinct names, numbered from `firstId`. */
export function drawPeople(random: Random, firstId: number, count: number): Person[] {
  const people = new Map<string, Omit<Person, 'id'>>();
  while (people.size < count) {
    const [country, ...lists] = random.pick(HOMELANDS);
    const [city, firstName, surname] = lists.map((list) => random.pick(list.split(' ')));
    people.set(`${firstName} ${surname}`, { surname, firstName, city, country });
  }
  return Array.from(people.values(), (person, i) => ({ id: firstId + i, ...person }));
}
