/** A user's own scenario, run as our cases are. It can fail a run, and proves none of the catalogue's requirements. */
import { errorWording } from "../base/errors.ts";
import { say, verbatim } from "../base/wording.ts";
import type { RequirementId } from "../catalogue/index.ts";
import type { Requirement } from "../rules/requirements.ts";
import type { Role } from "../wire/schema.ts";
import type { PlannedCase } from "./case.ts";
import type { CaseRuntime } from "./runtime.ts";

export interface UserCase {
  readonly role: Role;
  readonly name: string;
  readonly title: string;
  readonly run: (runtime: CaseRuntime) => Promise<unknown>;
}

/** No case or requirement of ours begins with it. */
const USER_PREFIX = "user.";

export function isUsers({ id }: { readonly id: string }): boolean {
  return id.startsWith(USER_PREFIX);
}

/** What a step of the scenario is held to, unless it names a requirement of the catalogue. */
export function requirementOf({ role, name, title }: Omit<UserCase, "run">): Requirement {
  const id = (USER_PREFIX + name) as RequirementId;
  const citation = say(`The user's own case: ${title}`, `用户自编用例：${title}`);
  return { id, level: "must", role, wording: verbatim(title), citation };
}

export function plannedCaseOf(userCase: UserCase): PlannedCase {
  const requirement = requirementOf(userCase);
  async function run(runtime: CaseRuntime): Promise<void> {
    try {
      await userCase.run(runtime);
    } catch (error) {
      if (!isAssertion(error)) throw error;
      runtime.fail({
        expected: say("the case's own assertion to hold", "用例自身的断言成立"),
        received: errorWording(error),
      });
    }
  }
  return { id: requirement.id, level: "must", requirement, topic: "user", scenario: requirement.id, run };
}

/** node:assert, Chai and vitest all name theirs so. */
function isAssertion(error: unknown): boolean {
  return error instanceof Error && error.name === "AssertionError";
}
