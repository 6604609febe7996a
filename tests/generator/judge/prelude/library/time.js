// The module `time`. The clocks stand still, so a program may rely on no more than that they never go back.
import { fail, number, string } from "../values.js";

/** @import { Functions } from "./index.js" */

const DAY = 86_400_000;
const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const MONTHS = "January February March April May June July August September October November December".split(" ");

/** From 0. @param {Date} date */
const dayOfYear = (date) => Math.round((date.getTime() - new Date(date).setUTCMonth(0, 1)) / DAY);

/**
 * The numbers, each with its width and what it is padded with.
 * @param {Date} date @returns {Record<string, [number, number, string?]>}
 */
function numbersOf(date) {
  const year = date.getUTCFullYear(), hour = date.getUTCHours(), weekday = date.getUTCDay();
  const sinceMonday = (weekday + 6) % 7;
  // By ISO 8601, a week belongs to the year of its Thursday.
  const thursday = new Date(date.getTime() + (3 - sinceMonday) * DAY);
  return {
    Y: [year, 0], y: [year % 100, 2], C: [Math.floor(year / 100), 2],
    m: [date.getUTCMonth() + 1, 2], d: [date.getUTCDate(), 2], e: [date.getUTCDate(), 2, " "],
    j: [dayOfYear(date) + 1, 3], u: [sinceMonday + 1, 0], w: [weekday, 0],
    H: [hour, 2], k: [hour, 2, " "], I: [hour % 12 || 12, 2], l: [hour % 12 || 12, 2, " "],
    M: [date.getUTCMinutes(), 2], S: [date.getUTCSeconds(), 2], s: [date.getTime() / 1000, 0],
    G: [thursday.getUTCFullYear(), 0], g: [thursday.getUTCFullYear() % 100, 2],
    V: [Math.floor(dayOfYear(thursday) / 7) + 1, 2],
    U: [Math.floor((dayOfYear(date) + 7 - weekday) / 7), 2],
    W: [Math.floor((dayOfYear(date) + 7 - sinceMonday) / 7), 2],
  };
}

/** @param {Date} date @returns {Record<string, string>} */
function wordsOf(date) {
  const month = MONTHS[date.getUTCMonth()], weekday = WEEKDAYS[date.getUTCDay()];
  const half = date.getUTCHours() < 12 ? "AM" : "PM";
  return {
    B: month, b: month.slice(0, 3), h: month.slice(0, 3), A: weekday, a: weekday.slice(0, 3),
    p: half, P: half.toLowerCase(), z: "+0000", Z: "UTC", n: "\n", t: "\t", "%": "%",
  };
}

/** @type {Record<string, string>} */
const SHORTHANDS = {
  F: "%Y-%m-%d", D: "%m/%d/%y", x: "%D", T: "%H:%M:%S", R: "%H:%M", r: "%I:%M:%S %p", X: "%T", c: "%a %b %e %T %Y",
};

/** @param {Date} date @param {string} pattern @returns {string} */
function format(date, pattern) {
  if (Number.isNaN(date.getTime())) fail();
  const numbers = numbersOf(date), words = wordsOf(date);
  return pattern.replace(/%(-?)[EO]?(.?)/gsu, (_, unpadded, letter) => {
    if (letter in SHORTHANDS) return format(date, SHORTHANDS[letter]);
    if (letter in words) return words[letter];
    const [value, width, fill = "0"] = numbers[letter] ?? fail();
    return `${value}`.padStart(unpadded ? 0 : width, fill);
  });
}

/** @type {Functions} */
export const TIME_FUNCTIONS = {
  now: [0, 0, () => 1e9],
  clock: [0, 0, () => 0],
  sleep: [1, 1, (seconds) => (number(seconds) >= 0 ? null : fail())],
  format: [2, 2, (seconds, pattern) => format(new Date(Math.floor(number(seconds)) * 1000), string(pattern))],
};
