<%@ include file="taglibs.jspf" %>
<h1>It's ${q}</h1> <%-- want xss --%>
<p>${requestScope.q}</p> <%-- want xss --%>
<p>${empty q ? 'none' : q}</p> <%-- want xss --%>
<p>${empty q ? 'none' : 'some'} ${fn:length(q)} ${page} ${page + 1} \${q}</p>
<p>${fn:escapeXml(q)} <core:out value="${q}" default="none"/></p>
<p>${fn:toUpperCase(q)}</p> <%-- want xss --%>
<p><core:out value="${q}" escapeXml="false"/></p> <%-- want xss --%>
<input value="<core:out value='${q}'/>" title='${fn:escapeXml(q)}'>
<input value=<core:out value="${q}"/>> <%-- want xss --%>
<a href="<core:out value="${q}"/>">back</a> <%-- want xss --%>
<a href="/find?q=<core:out value="${q}"/>">again</a>
<a href="<core:url value="/find"><core:param name="q" value="${q}"/></core:url>">again</a>
<a onclick="find('<core:out value="${q}"/>')">again</a> <%-- want xss --%>
<script>
  // It's a string here.
  var a = '<core:out value="${q}"/>';
  var b = <core:out value="${q}"/>; // want xss
  document.write(location.hash + '${page}'); // want xss
</script>
<%-- ${q} --%>
<core:forEach var="o" items="${orders}" varStatus="s">
  ${s.index} ${o.state} ${o.id} ${o.plainNote}
  ${o.note} <%-- want xss --%>
  ${o['summary']} <%-- want xss --%>
</core:forEach>
${order.getNote()} <%-- want xss --%>
${labels.gift} <%-- want xss --%>
${labels.other}
<core:forEach var="label" items="${labels}">
  ${label.value} <%-- want xss --%>
  ${label.key}
</core:forEach>
${sessionScope.nick} <%-- want xss --%>
${nick} <%-- want xss --%>
${param.sort} <%-- want xss --%>
${header['User-Agent']} <%-- want xss --%>
${cookie.last.value} <%-- want xss --%>
${pageContext.request.contextPath}
<core:if test="${param.sort == 'date'}">by date</core:if>
<core:set var="copy" value="${q}"/>
${copy} <%-- want xss --%>
<core:set var="copy"><b>${fn:escapeXml(q)}</b></core:set>
${copy}
<core:set var="copy"><b>${q}</b></core:set>
<core:out value="${copy}"/>
${copy} <%-- want xss --%>
<fmt:message key="found"><fmt:param value="${q}"/></fmt:message> <%-- want xss --%>
<ui:box title="${q}" footer="Thanks"/>
<shop:say text="${q}"/>
${shop:slug(q)} ${Tags.slug(q)}
${shop:loud(q)} <%-- want xss --%>
<jsp:include page="header.jsp"><jsp:param name="title" value="Orders"/><jsp:param name="hint" value="${q}"/></jsp:include>
<jsp:include page="${param.part}"/> <%-- want path-traversal --%>
<core:redirect url="${param.next}"/> <%-- want open-redirect --%>
<core:import url="${param.feed}"/> <%-- want ssrf, path-traversal --%>
<sql:query var="rows">select * from orders where note = '${q}'</sql:query> <%-- want sql-injection --%>
<sql:query var="rows" sql="select * from orders where note = ?"><sql:param value="${q}"/></sql:query>
<%= theme %> <%-- want xss --%>
<%= brand %>
<% for (Order o : (List<Order>) request.getAttribute("orders")) { %>
  <%= o.getState() %> <%= o.getId() %>
  <%= o.getNote() %> <%-- want xss --%>
<% } %>
<% String sort = request.getParameter("sort"); if (sort.matches("\\w+")) { %><%= sort %><% } %>
<%! String bold(String text) { return "<b>" + text + "</b>"; } %>
<% out.println(bold(sort)); // want xss
%>
<%@ include file="/WEB-INF/views/footer.jspf" %>
<%-- spoor:ignore xss only the tests send this --%>
${param.debug}
