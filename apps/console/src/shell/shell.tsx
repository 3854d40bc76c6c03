import './shell.css';
import { Suspense, type ReactNode } from 'react';
import { Navigate, Route, Routes } from 'react-router';
import { Page } from '../elements/page';
import { Empty, Waiting } from '../elements/states';
import { useMay } from '../session/identity';
import { CrashGuard } from './crash-guard';
import { Sidebar } from './sidebar';
import { VIEWS, type View } from './views';

export function Shell(): ReactNode {
  const may = useMay();
  const allowed = VIEWS.filter(({ needs }) => needs === undefined || may(needs));

  function elementOf(view: View): ReactNode {
    if (allowed.includes(view))
      return (
        <CrashGuard key={view.path}>
          <view.page />
        </CrashGuard>
      );
    if (view.path === '/' && allowed[0]) return <Navigate to={allowed[0].path} replace />;
    return (
      <DeadEnd title="Not for your role">An admin can give you a token with another role.</DeadEnd>
    );
  }

  return (
    <div className="shell">
      <a className="skip-link" href="#content">
        Skip to the content
      </a>
      <Sidebar views={allowed} />
      <main id="content" tabIndex={-1}>
        <Suspense fallback={<Waiting />}>
          <Routes>
            {VIEWS.map((view) => (
              <Route key={view.path} path={view.path} element={elementOf(view)} />
            ))}
            <Route path="*" element={<DeadEnd title="No such page">Check the address.</DeadEnd>} />
          </Routes>
        </Suspense>
      </main>
    </div>
  );
}

function DeadEnd({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <Page title={title}>
      <Empty>{children}</Empty>
    </Page>
  );
}
