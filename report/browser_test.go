package report

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

type object = map[string]any

// A browser is driven by WebDriver commands, so that keys, clicks and history are the real ones.
type browser struct {
	*testing.T
	// send takes a command by its Marionette name and its path in WebDriver's HTTP form.
	send func(name, path string, parameters object) (json.RawMessage, error)
}

const patience = 3 * time.Minute

// inEachBrowser runs a test in headless Chromium and Firefox, as far as they are installed.
func inEachBrowser(t *testing.T, test func(b browser)) {
	if testing.Short() {
		t.Skip("a browser is too slow to start for -short")
	}
	for name, start := range map[string]func(*testing.T) browser{"Chromium": startChromium, "Firefox": startFirefox} {
		t.Run(name, func(t *testing.T) {
			b := start(t)
			b.do("SetWindowRect", "window/rect", object{"width": 1200, "height": 700})
			test(b)
		})
	}
}

func program(t *testing.T, names ...string) string {
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skipf("%s is not on PATH", names[0])
	return ""
}

// launch starts a program, and returns the port that it says it listens on.
func launch(t *testing.T, announcement string, path string, args ...string) string {
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	require.NoError(t, err)
	cmd := exec.Command(path, args...)
	cmd.Stdout, cmd.Stderr = log, log
	require.NoError(t, cmd.Start())
	t.Cleanup(func() { _, _, _ = cmd.Process.Kill(), cmd.Wait(), log.Close() })
	var port [][]byte
	require.Eventually(t, func() bool {
		said, _ := os.ReadFile(log.Name())
		port = regexp.MustCompile(announcement + ` (\d+)\D`).FindSubmatch(said)
		return port != nil
	}, patience, 50*time.Millisecond)
	return "127.0.0.1:" + string(port[1])
}

// profileDir is not the test's own, which must be empty at its end: a browser's helpers may write a little longer.
func profileDir(t *testing.T) string {
	dir, err := os.MkdirTemp("", "spoor-profile-") //nolint:usetesting // See above.
	require.NoError(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}

func startChromium(t *testing.T) browser {
	binary, driver := program(t, "chromium"), program(t, "chromedriver")
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir=" + profileDir(t),
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	address := "http://" + launch(t, "successfully on port", driver, "--port=0") + "/session"
	client := http.Client{Transport: &http.Transport{}, Timeout: patience}
	request := func(method, path string, parameters object) (json.RawMessage, error) {
		body, _ := json.Marshal(parameters)
		r, _ := http.NewRequest(method, address+path, bytes.NewReader(body))
		response, err := client.Do(r)
		if err != nil {
			return nil, err
		}
		defer func() { _ = response.Body.Close() }()
		var answer struct{ Value json.RawMessage }
		if err = json.NewDecoder(response.Body).Decode(&answer); response.StatusCode != http.StatusOK {
			err = errors.New(string(answer.Value))
		}
		return answer.Value, err
	}
	answer, err := request("POST", "", object{"capabilities": object{"alwaysMatch": object{"goog:chromeOptions": object{"binary": binary, "args": args}}}})
	require.NoError(t, err)
	var session struct{ SessionID string }
	require.NoError(t, json.Unmarshal(answer, &session))
	address += "/" + session.SessionID
	t.Cleanup(func() { _, _ = request("DELETE", "", object{}) })
	return browser{t, func(_, path string, parameters object) (json.RawMessage, error) {
		return request("POST", "/"+path, parameters)
	}}
}

// startFirefox speaks Marionette, the browser's own form of WebDriver, which needs no driver program.
func startFirefox(t *testing.T) browser {
	binary, profile := program(t, "firefox", "firefox-esr"), profileDir(t)
	preferences := `user_pref("marionette.port", 0); user_pref("network.dns.disabled", true); user_pref("network.proxy.type", 0);
		user_pref("network.captive-portal-service.enabled", false); user_pref("network.connectivity-service.enabled", false);`
	require.NoError(t, os.WriteFile(filepath.Join(profile, "user.js"), []byte(preferences), 0o600))
	connection, err := net.Dial("tcp", launch(t, "Listening on port", binary, "--headless", "--marionette", "--no-remote", "--profile", profile))
	require.NoError(t, err)
	reader := bufio.NewReader(connection)
	receive := func() (message []byte, err error) {
		size := 0
		if _, err = fmt.Fscanf(reader, "%d:", &size); err == nil {
			message = make([]byte, size)
			_, err = io.ReadFull(reader, message)
		}
		return message, err
	}
	request := func(name string, parameters object) (json.RawMessage, error) {
		body, _ := json.Marshal([]any{0, 1, name, parameters})
		_ = connection.SetDeadline(time.Now().Add(patience))
		fmt.Fprintf(connection, "%d:%s", len(body), body)
		message, err := receive()
		var fault *struct{ Message string }
		var result struct{ Value json.RawMessage }
		if err == nil {
			err = json.Unmarshal(message, &[]any{nil, nil, &fault, &result})
		}
		if fault != nil {
			err = errors.New(fault.Message)
		}
		return result.Value, err
	}
	_, err = receive()
	require.NoError(t, err)
	t.Cleanup(func() {
		_, _ = request("Marionette:Quit", object{})
		_ = connection.Close()
	})
	b := browser{t, func(name, _ string, parameters object) (json.RawMessage, error) {
		return request("WebDriver:"+name, parameters)
	}}
	b.do("NewSession", "", object{})
	return b
}

func (b browser) do(name, path string, parameters object) json.RawMessage {
	b.Helper()
	answer, err := b.send(name, path, parameters)
	require.NoError(b, err, name)
	return answer
}

// open shows a page, which notes in window.faults each error and each breach of its policy.
func (b browser) open(page string) {
	const watch = `window.faults = []; addEventListener('error', (e) => faults.push(e.message));
		addEventListener('securitypolicyviolation', (e) => faults.push(e.violatedDirective));`
	page = strings.Replace(page, "script-src ", "script-src "+policyHash(watch)+" ", 1)
	page = strings.Replace(page, "</head>", "<script>"+watch+"</script></head>", 1)
	file := filepath.Join(b.TempDir(), "report.html")
	require.NoError(b, os.WriteFile(file, []byte(page), 0o600))
	b.visit((&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(file), "/")}).String())
}

func (b browser) visit(address string) { b.do("Navigate", "url", object{"url": address}) }

// eval returns the value of an expression as text. In it, one and all find elements.
func (b browser) eval(expression string) (text string) {
	b.Helper()
	script := "const one = (s) => document.querySelector(s), all = (s) => [...document.querySelectorAll(s)]; return String(" + expression + ");"
	require.NoError(b, json.Unmarshal(b.do("ExecuteScript", "execute/sync", object{"script": script, "args": []any{}}), &text))
	return text
}

// text returns that of the elements that the selectors match, joined by bars.
func (b browser) text(selectors ...string) string {
	b.Helper()
	list, _ := json.Marshal(selectors)
	return b.eval(string(list) + `.flatMap(all).map((node) => node.textContent).join(' | ')`)
}

func (b browser) press(keys string) {
	var actions []object
	for _, key := range keys {
		actions = append(actions, object{"type": "keyDown", "value": string(key)}, object{"type": "keyUp", "value": string(key)})
	}
	b.do("PerformActions", "actions", object{"actions": []object{{"type": "key", "id": "keyboard", "actions": actions}}})
}

// click moves the mouse to an element once, and clicks there so many times.
func (b browser) click(selector string, times int) {
	var x, y int
	_, err := fmt.Sscanf(b.eval(`((r) => [r.x + r.width / 2, r.y + r.height / 2].map(Math.round))(one('`+selector+`').getBoundingClientRect())`), "%d,%d", &x, &y)
	require.NoError(b, err)
	actions := []object{{"type": "pointerMove", "x": x, "y": y}}
	for range times {
		actions = append(actions, object{"type": "pointerDown", "button": 0}, object{"type": "pointerUp", "button": 0})
	}
	b.do("PerformActions", "actions", object{"actions": []object{{"type": "pointer", "id": "mouse", "actions": actions}}})
}
