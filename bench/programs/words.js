"use strict";

const SYLLABLES = "ka lo mi ra ten su vor el an is dur pe o shi bal ne".split(" ");

let seed = 2024;
function random(limit) {
  seed = seed * 16807 % 2147483647 | 0;
  return seed % limit;
}

function makeWord() {
  let digits = random(3 * 16 * 16 * 16), word = "";
  const syllables = 1 + digits % 3;
  digits = digits / 3 | 0;
  for (let i = 0; i < syllables; i++, digits >>= 4) word += SYLLABLES[digits & 15];
  return word;
}

function makePage(number) {
  let page = "";
  for (let line = 0; line < 40; line++) {
    const words = [];
    for (let i = 0; i < 12; i++) words.push(makeWord());
    page += `${makeWord().toUpperCase()} ${words.join(" ")} p${number % 100}\n`;
  }
  return page;
}

function main(pages) {
  const counts = new Map();
  let characters = 0;
  for (let number = 0; number < pages; number++) {
    const page = makePage(number);
    characters += page.length;
    for (const word of page.toLowerCase().match(/\S+/g)) counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  const ranked = [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a) || (a < b ? -1 : 1));
  console.log(`${characters} characters, ${ranked.length} different words`);
  for (const word of ranked.slice(0, 5)) console.log(`${word} ${counts.get(word)}`);
}

main(Number(process.argv[2] ?? 2200));
