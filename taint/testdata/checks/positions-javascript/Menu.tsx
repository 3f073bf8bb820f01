import { usePathname, useRouter } from "next/navigation";

export function Menu() {
  const router = useRouter(), here = usePathname();
  router.replace(here + "#top");
  router.replace(here.replace("/go/", "")); // want open-redirect
  router.replace(decodeURIComponent(here)); // want open-redirect
  location.assign(location.pathname); // want open-redirect
  location.assign(location.origin + location.pathname);
}
