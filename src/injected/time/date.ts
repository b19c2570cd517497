/** The library's own `Date` is a subclass, so the dates that the browser makes would lack what a page adds to its prototype. */
export function moveDate(now: () => number): void {
  const NativeDate = Date;
  const moved = new Proxy(NativeDate, {
    apply: () => new NativeDate(now()).toString(),
    construct: (target, args, newTarget) =>
      Reflect.construct(target, args.length > 0 ? args : [now()], newTarget) as Date,
  });
  NativeDate.now = now;
  NativeDate.prototype.constructor = moved;
  window.Date = moved;
}
