import { useComputedColorScheme, useMantineColorScheme } from '@mantine/core';
import { LogOut, SunMoon } from 'lucide-react';
import { use, type ReactNode } from 'react';
import { NavLink } from 'react-router';
import { words } from '../elements/text';
import { IdentityContext } from '../session/identity';
import { signOut } from '../session/token';
import logo from './logo.svg';
import type { View } from './views';

const ICON_SIZE = 17;

export function Sidebar({ views }: { views: readonly View[] }): ReactNode {
  const identity = use(IdentityContext);
  // Without keepTransitions, switching injects a <style>.
  const { toggleColorScheme } = useMantineColorScheme({ keepTransitions: true });
  const otherScheme = useComputedColorScheme() === 'dark' ? 'Light theme' : 'Dark theme';
  const entries = views.flatMap(({ path, menu }) => (menu ? { path, ...menu } : []));
  const sections = [...new Set(entries.map(({ section }) => section))];

  return (
    <header className="sidebar">
      <div>
        <div className="brand">
          <img src={logo} alt="" width={26} height={26} />
          <span>Meterhead</span>
        </div>
        <nav aria-label="Main">
          {sections.map((name) => (
            <section key={name}>
              <div className="section-name">{name}</div>
              {entries
                .filter(({ section }) => section === name)
                .map((entry) => (
                  <NavLink key={entry.path} to={entry.path} title={entry.label}>
                    <entry.icon size={ICON_SIZE} />
                    <span>{entry.label}</span>
                  </NavLink>
                ))}
            </section>
          ))}
        </nav>
        <div className="account">
          <strong>{identity?.name}</strong>
          {words(identity?.role ?? '')}
        </div>
        <button type="button" title={otherScheme} onClick={toggleColorScheme}>
          <SunMoon size={ICON_SIZE} />
          <span>{otherScheme}</span>
        </button>
        <button type="button" title="Sign out" onClick={() => signOut()}>
          <LogOut size={ICON_SIZE} />
          <span>Sign out</span>
        </button>
      </div>
    </header>
  );
}
