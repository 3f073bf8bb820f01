<% pageContext.setAttribute("term", request.getParameter("q"), PageContext.REQUEST_SCOPE); %>
<% pageContext.setAttribute("own", request.getParameter("q")); %>
<jsp:include page='<%= application.getInitParameter("content") %>'/>
