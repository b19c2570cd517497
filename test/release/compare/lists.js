export function lostOffers(released, current) {
  return released.filter((offer) => !current.includes(offer)).map((offer) => `${offer} is gone`);
}

export function runtimeBreaks(released, current) {
  const added = current.taken.filter((name) => !released.taken.includes(name));
  return [
    ...lostOffers(released.offers, current.offers),
    ...added.map((name) => `${name} is new, and may clash with a member of a subclass`),
  ];
}
