// The names of zones in patterns. Java takes those for `z` from its own tables, which Intl does not match.
import { abridge, unsupported } from '../../types/errors.js';
import { findZone, requireZone, type Zone } from './zones.js';

const ABBREVIATIONS: readonly (readonly [RegExp, string])[] = [
  [/^P[SD]T$/i, 'America/Los_Angeles'],
  [/^M[SD]T$/i, 'America/Denver'],
  [/^C[SD]T$/i, 'America/Chicago'],
  [/^E[SD]T$/i, 'America/New_York'],
  [/^CES?T$/i, 'Europe/Paris'],
  [/^JST$/i, 'Asia/Tokyo'],
];
/** Regions whose whole name is three letters. Java takes other such names as short for a region. */
const SHORT_REGIONS = /^(?:[CEMW]ET|PRC|ROK|UCT)$/i;
const FULL_NAMES = new Map([
  ['UTC', 'Coordinated Universal Time'],
  ['GMT', 'Greenwich Mean Time'],
]);

function offsetText(seconds: number): string {
  const clock = new Date(Math.abs(seconds) * 1000).toISOString().slice(11, 19);
  return (seconds < 0 ? '-' : '+') + clock.replace(/:00$/, '');
}

/** What the letters V, v or z write for a zone. */
export function zoneText(letters: string, timeZone: string): string {
  const { fixedOffset } = requireZone(timeZone);
  const prefix = /^(?:UTC?|GMT)?/.exec(timeZone)?.[0] ?? '';
  const id = fixedOffset === undefined ? timeZone : fixedOffset ? prefix + offsetText(fixedOffset) : prefix || 'Z';
  const plain = id.replace(/^Etc\//, '');
  if (letters === 'VV') {
    if (fixedOffset !== undefined || !/^[A-Z]{3}$/.test(id) || SHORT_REGIONS.test(id)) return id;
  } else if (/^[Z+-]/.test(id) && fixedOffset !== undefined) {
    return id;
  } else if (FULL_NAMES.has(plain)) {
    return letters.length < 4 ? plain : (FULL_NAMES.get(plain) ?? plain);
  }
  throw unsupported(`Writing the name of the zone ${timeZone} with '${letters}'`, 'Write its offset with XXX.');
}

function regionInAnyCase(timeZone: string): Zone | undefined {
  try {
    return findZone(timeZone) ?? findZone(new Intl.DateTimeFormat('en-US', { timeZone }).resolvedOptions().timeZone);
  } catch {
    return undefined;
  }
}

/** The zone that the letters V or z read from a name, if any. */
export function zoneNamed(letters: string, name: string): Zone | undefined {
  if (letters === 'VV') return name.length !== 3 || SHORT_REGIONS.test(name) ? regionInAnyCase(name) : undefined;
  const [, region] = ABBREVIATIONS.find(([form]) => form.test(name)) ?? [];
  // Java has no names for the zones Etc/GMT+1 and their like, and so does not read them.
  if (/^Etc\/GMT[+-]/i.test(name)) return undefined;
  const zone = region || name.length > 3 ? regionInAnyCase(region ?? name) : undefined;
  if (zone || !/^[a-z]{2,5}$/i.test(name)) return zone;
  throw unsupported(`Reading the zone abbreviation '${abridge(name)}'`, 'Replace it with an offset or a region first.');
}
