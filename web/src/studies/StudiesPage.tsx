import { withQuery } from "../api/client";
import { useResource } from "../api/resource";
import { href, route } from "../app/router";
import { StateBadge } from "../jobs/state";
import { formatMoment } from "../ui/format";
import { LinkButton } from "../ui/Icon";
import { Menu, MenuItem, MenuLink } from "../ui/Menu";
import { Empty, PageHeader, Pending } from "../ui/Page";
import { Pager } from "../ui/Pager";
import { TableHead } from "../ui/TableHead";
import { DeleteStudy, describeVary, StudyProgress, studyControls, studyTitle } from "./parts";
import type { Study } from "./types";
import { useStudyNews } from "./useStudyNews";

function Row({ study }: { study: Study }) {
  return (
    <tr>
      <td class="narrow muted wide-only">{study.id}</td>
      <td class="name">
        <a href={href(`/studies/${study.id}`)}>{studyTitle(study)}</a>
        <p class="clipped muted">{describeVary(study.vary)}</p>
      </td>
      <td class="state">
        <div>
          <StateBadge state={study.state} />
          <StudyProgress study={study} />
        </div>
      </td>
      <td class="wide-only">{study.owner}</td>
      <td class="muted wide-only nowrap">{formatMoment(study.created_at)}</td>
      <td class="narrow">
        <Menu icon="more" label={`Actions for study ${study.id}`} quiet>
          {studyControls(study).map((action) => (
            <MenuItem key={action.label} {...action} />
          ))}
          <MenuLink
            icon="edit"
            label="Edit and run again"
            href={href("/studies/new", { study: study.id })}
          />
          <DeleteStudy study={study} />
        </Menu>
      </td>
    </tr>
  );
}

export function StudiesPage() {
  const path = withQuery("/studies", { cursor: route.value.query.cursor });
  const { data, error, refresh } = useResource<{ studies: Study[]; next: string | null }>(path);
  useStudyNews(refresh, data?.studies.flatMap((study) => study.jobs) ?? []);
  return (
    <>
      <PageHeader title="Studies">
        <LinkButton icon="plus" label="New study" href={href("/studies/new")} />
      </PageHeader>
      <div class="card">
        {!data && <Pending error={error} />}
        {data?.studies.length === 0 && (
          <Empty title="No studies yet">
            A study runs one spec for every combination of some values, and plots the results.
          </Empty>
        )}
        {!!data?.studies.length && (
          <table class="jobs headed">
            <TableHead
              names={["ID", "Name", "State", "Owner", "Submitted", "Actions"]}
              wideOnly={["ID", "Owner", "Submitted"]}
              unseen={["Actions"]}
            />
            <tbody>
              {data.studies.map((study) => (
                <Row key={study.id} study={study} />
              ))}
            </tbody>
          </table>
        )}
        <Pager next={data?.next} />
      </div>
    </>
  );
}
