// Calls and fibers. The body of a function is a generator, and a call in progress, a frame, is a generator object. To
// call, a frame yields the callee's frame to `run`, which keeps the stack (a trampoline). So calls nest as deeply as in
// Quartz, and a fiber is no more than a stack that `run` has put aside.
import { Callable, Class, Instance, Suspension, engineError, fail } from "./values.js";

/** @import { Fiber, Frame, Result, Value } from "./values.js" */

/** The depth that the language promises. A program that goes deeper must do so without end. */
const MOST_DEPTH = 200_000;

/** What a frame must yield to call something. @param {Value} callee @param {Value[]} args @returns {Result} */
export function call(callee, args) {
  if (callee instanceof Callable)
    return args.length >= callee.least && args.length <= callee.most ? callee.body(...args) : fail();
  return callee instanceof Class ? construct(callee, args) : fail();
}

/** @param {Class} ofClass @param {Value[]} args @returns {Frame} */
function* construct(ofClass, args) {
  const instance = new Instance(ofClass);
  const init = ofClass.findMethod("init");
  if (init) yield call(init, [instance, ...args]);
  else if (args.length > 0) fail();
  return instance;
}

/** The bottom of a stack. @param {Value} callee @param {Value[]} args @returns {Frame} */
function* enter(callee, args) {
  return yield call(callee, args);
}

/** @param {unknown} yielded @returns {yielded is Frame} */
const isFrame = (yielded) => typeof yielded === "object" && yielded !== null && "next" in yielded;

/**
 * Gives `value` to the top frame, and runs until the stack is empty or suspends itself.
 * @param {Frame[]} stack @param {any} value @param {boolean} maySuspend @returns {Value | Suspension}
 */
function run(stack, value, maySuspend) {
  let isThrown = false;
  while (stack.length > 0) {
    const frame = stack[stack.length - 1];
    try {
      const step = isThrown ? frame.throw(value) : frame.next(value);
      if (step.done) stack.pop();
      value = step.value ?? null;
      isThrown = false;
    } catch (thrown) {
      stack.pop();
      value = thrown;
      isThrown = true;
    }
    if (isFrame(value) && stack.length < MOST_DEPTH) {
      stack.push(value);
    } else if (value instanceof Suspension && maySuspend) {
      return value;
    } else if (isFrame(value) || value instanceof Suspension) {
      value = engineError();
      isThrown = true;
    }
  }
  if (isThrown) throw value;
  return value;
}

/** A call from where nothing may yield. @param {Value} callee @param {Value[]} args */
export const callNow = (callee, args) => /** @type {Value} */ (run([enter(callee, args)], null, false));

/** Whether there is a parameter to take one argument. @param {Callable | Class} callee */
export function takesArgument(callee) {
  return callee instanceof Class ? (callee.findMethod("init")?.most ?? 0) > 1 : callee.most > 0;
}

/** @param {Fiber} fiber @param {Value} value */
export function resume(fiber, value = null) {
  if (fiber.state === "running" || fiber.state === "done") fail();
  if (fiber.state === "new") fiber.stack.push(enter(fiber.body, takesArgument(fiber.body) ? [value] : []));
  fiber.state = "running";
  try {
    const result = run(fiber.stack, value, true);
    return result instanceof Suspension ? result.value : result;
  } finally {
    fiber.state = fiber.stack.length > 0 ? "suspended" : "done";
  }
}

/**
 * What a `catch` receives. JavaScript has errors of its own for a variable that is used before its declaration, and for
 * `run` nested too deeply. Any other error of JavaScript is not for the program to catch.
 * @param {unknown} thrown
 */
export function caught(thrown) {
  if (!(thrown instanceof Error)) return /** @type {Value} */ (thrown);
  if (/before initialization|call stack size/.test(thrown.message)) return engineError();
  throw thrown;
}
