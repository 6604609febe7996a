"use strict";

let seed = 7;
function random(limit) {
  seed = seed * 16807 % 2147483647 | 0;
  return seed % limit;
}

const compose = (first, second) => x => second(first(x));
const discount = percent => amount => amount - Math.floor(amount * percent / 100);
const surcharge = fee => amount => amount + fee;

function query(orders, round) {
  const region = round % 8;
  const charge = compose(discount(round % 30), surcharge(round % 50));
  const bills = orders
    .filter(order => order.region !== region)
    .map(order => ({ id: order.id, amount: charge(order.price * order.quantity) }));
  const largest = bills.filter(bill => bill.amount > 6000).sort((a, b) => b.amount - a.amount || a.id - b.id);
  const revenue = bills.reduce((sum, bill) => sum + bill.amount, 0);
  return largest.map(bill => bill.id).reduce((hash, id) => (hash * 31 + id) % 1000003, revenue % 1000003);
}

function main(rounds) {
  const orders = Array.from({ length: 4000 }, (_, id) => (
    { id, region: random(8), price: 1 + random(1000), quantity: 1 + random(10) }
  ));
  let checksum = 0;
  for (let round = 0; round < rounds; round++) checksum += query(orders, round);
  console.log(`${checksum}`);
}

main(Number(process.argv[2] ?? 750));
