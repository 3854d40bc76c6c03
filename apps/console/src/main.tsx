import '@mantine/core/styles.css';
import './shell/theme.css';
import { MantineProvider } from '@mantine/core';
import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { BrowserRouter } from 'react-router';
import { queryClient } from './api/queries';
import { SignedIn } from './session/signed-in';
import { takeTokenFromLink } from './session/token';
import { Shell } from './shell/shell';
import { theme } from './shell/theme';

takeTokenFromLink();
addEventListener('hashchange', takeTokenFromLink);

// Mantine would write its variables into a <style>, which the policy forbids; theme.css has them.
createRoot(document.getElementById('root') ?? document.body).render(
  <StrictMode>
    <MantineProvider
      theme={theme}
      defaultColorScheme="auto"
      withCssVariables={false}
      withGlobalClasses={false}
    >
      <QueryClientProvider client={queryClient}>
        <BrowserRouter basename={import.meta.env.BASE_URL}>
          <SignedIn>
            <Shell />
          </SignedIn>
        </BrowserRouter>
      </QueryClientProvider>
    </MantineProvider>
  </StrictMode>,
);
