import { createTheme } from '@mantine/core';

export const theme = createTheme({
  defaultRadius: 'md',
  respectReducedMotion: true,
  components: {
    // Locking the scroll position would inject a <style>.
    Modal: {
      defaultProps: {
        lockScroll: false,
        closeButtonProps: { 'aria-label': 'Close' },
        transitionProps: { duration: 0 },
      },
    },
  },
});
