// Remakes the word lists beside this file:
//   npm install --prefix DIR @zxcvbn-ts/language-en@4.1.1 @zxcvbn-ts/language-de@4.1.1 @zxcvbn-ts/language-fr@4.1.2 @zxcvbn-ts/language-it@3.0.2
//   node build.mjs DIR
// Each list's first line holds the language's letters in their order; the words follow, commonest first.
import { readFileSync, writeFileSync } from 'node:fs';

const kept = 30000;
const spokenShare = 0.6;

// The sources drop one-letter words and cut English contractions in two, so those are put back at a likely rank.
const languages = {
  en: {
    letters: 'abcdefghijklmnopqrstuvwxyz',
    added: { i: 2, a: 3, "it's": 30, "don't": 30, "i'm": 30, "that's": 70, "you're": 70, "can't": 90, "i'll": 100, "didn't": 130, "i've": 150, "he's": 150,
      "let's": 180, "what's": 180, "we're": 180, "there's": 200, "she's": 250, "doesn't": 280, "won't": 280, "isn't": 300, "i'd": 300, "they're": 300,
      "we'll": 350, "wasn't": 400, "haven't": 500, "wouldn't": 500, "couldn't": 550, "aren't": 700, "shouldn't": 900 },
    dropped: 'don didn doesn isn wasn haven wouldn couldn aren shouldn weren hasn hadn ain ll re ve',
  },
  de: { letters: 'aäbcdefghijklmnoöpqrsßtuüvwxyz', added: {}, dropped: '' },
  fr: { letters: 'aàâæbcçdeéèêëfghiîïjklmnoôœpqrstuùûüvwxyÿz', added: { à: 4, a: 12, y: 50 }, dropped: 'qu jusqu lorsqu' },
  it: { letters: 'aàbcdeèéfghiìjklmnoòpqrstuùvwxyz', added: { e: 1, a: 4, è: 4, i: 18, o: 55 }, dropped: 'dell nell dall all sull' },
};

// What the Wikipedia lists took from the markup of their dump.
const markup = 'doc id title url curid http https org wiki wikipedia www';

for (const [language, { letters, added, dropped }] of Object.entries(languages)) {
  const read = name => JSON.parse(readFileSync(`${process.argv[2]}/node_modules/@zxcvbn-ts/language-${language}/src/${name}.json`, 'utf8'));
  const spelt = new RegExp(`^[${letters}]+('[${letters}]*)?$`);
  const zipf = rank => 1 / (rank + 2.7);
  const weights = new Map(Object.entries(added).map(([word, rank]) => [word, zipf(rank)]));
  for (const [name, share, unwanted] of [['commonWords', spokenShare, dropped], ['wikipedia', 1 - spokenShare, `${dropped} ${markup}`]]) {
    const words = read(name).map(word => word.normalize()).filter(word => spelt.test(word) && !unwanted.split(' ').includes(word));
    words.forEach((word, rank) => weights.set(word, (weights.get(word) ?? 0) + share * zipf(rank)));
  }
  const ranked = [...weights].sort(([a, x], [b, y]) => y - x || (a < b ? -1 : 1)).slice(0, kept).map(([word]) => word);
  writeFileSync(new URL(`${language}.txt`, import.meta.url), `${[letters, ...ranked].join('\n')}\n`);
}
