import type { Check, Estimate } from "../api/types";
import { href } from "../app/router";
import { formatBytes, formatCount, formatDuration } from "../ui/format";
import { LinkButton } from "../ui/Icon";
import { Facts, PageHeader } from "../ui/Page";
import { SpecSource } from "./Gallery";
import { Launch } from "./Launch";
import { useCheck } from "./useCheck";
import { useDraft } from "./useDraft";
import { Workbench } from "./Workbench";

function Cost({ estimate }: { estimate?: Estimate }) {
  const figure = (key: keyof Estimate, format: (value: number) => string) =>
    estimate ? format(estimate[key]) : "–";
  return (
    <Facts
      facts={{
        "Time, one core": figure("seconds", formatDuration),
        Memory: figure("memory_bytes", formatBytes),
        Disk: figure("disk_bytes", formatBytes),
        Cells: figure("cells", formatCount),
        Points: figure("points", formatCount),
        Steps: figure("steps", formatCount),
      }}
    />
  );
}

function JobEditor({ initial }: { initial: string }) {
  const draft = useDraft(initial);
  const verdict = useCheck<Check>("/check?preview=true", draft.text);
  const toStudy = (
    <LinkButton
      icon="grid"
      label="Make a study"
      href={href("/studies/new", { spec: draft.text })}
    />
  );
  return (
    <>
      <PageHeader title="New job" detail="Any consistent units will do." />
      <Workbench draft={draft} verdict={verdict}>
        <Launch
          path="/jobs"
          text={draft.text}
          body={draft.spec}
          verdict={verdict}
          label="Run job"
          alternative={toStudy}
        >
          <Cost estimate={verdict.result?.estimate} />
        </Launch>
      </Workbench>
    </>
  );
}

export function NewJobPage() {
  return <SpecSource title="New job" edit={(text) => <JobEditor initial={text} />} />;
}
