// Package docs holds the manual. Its tests follow the pages' links, and hold the pictures of ideas to real runs.
package docs
