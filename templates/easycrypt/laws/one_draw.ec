(* One draw. Its other variables are for the steps that lead there. *)
local module <%module%> = {
  proc main(<%argument%> : <%type_argument%> distr) : <%type%> = {
<%#locals%>
    var <%name%> : <%type%>;
<%/locals%>
    <%result%> <$ <%argument%>;
    return <%result%>;
  }
}.

(* <%source%>, line <%line%>: <%purpose%>. *)
local lemma <%name%><%parameters%> : <%given%> =>
  equiv [<%program%>.main ~ <%module%>.main : <%inputs%><%argument%>{2} = <%tree%> ==> <%subject%> = res{2}].
proof.
move=> pre.
<%counting%>
proc.
<%inlined%>
transitivity*{2} {
  <%code%>
}; last by rndsem*{1} 0; auto => |>.
<%rest%>
qed.
