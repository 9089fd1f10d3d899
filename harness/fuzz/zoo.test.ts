import { first } from "../base/testing/soak.ts";
import { sweepZoo } from "./testing/sweep.ts";

sweepZoo(
  first(
    10,
    Array.from({ length: 50 }, (_, index) => index + 1),
  ),
);
